# Six algorithms against their input links, on generated persons (Nentwig, Table 9.4 and Figure 9.5).
#
# The paper's size: --set size=10000000
name: paper-comparison-persons
dataset:
  generate: {preset: P2, records: $size}
blocking:
  - {method: prefix, columns: [surname], length: 3}
compare:
  - {measure: jaro-winkler, columns: [name], min: 0.9}
  - {measure: jaro-winkler, columns: [surname], min: 0.9}
  - {measure: jaro-winkler, columns: [suburb], min: $threshold}
  - {measure: jaro-winkler, columns: [postcode], min: $threshold}
# The paper says only that split is below the threshold and merge above it.
options: {split: 0.7, merge: 0.95}
algorithm: [links, components, star-1, star-2, split, split-merge, clip]
# The paper's largest size comes near or past the default limit.
max_comparisons: 500000000000
sweep:
  size: [200000]
  threshold: [0.75, 0.8, 0.85, 0.9]
expect:
  - {metric: f1, where: {algorithm: links}, of: best, at_least: 0.8, cite: "Nentwig, 9.6.2"}
  - {metric: f1, where: {algorithm: [split, split-merge, clip]}, than: {algorithm: links}, at_least: 0.001, cite: "Nentwig, Figure 9.5"}
  - {metric: precision, where: {algorithm: [links, star-1, star-2, split, split-merge, clip]},
     than: {algorithm: components}, at_least: 0, cite: "Nentwig, 9.6.2: components have the lowest precision"}
