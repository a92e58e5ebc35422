# The time of clustering alone, on generated persons (Nentwig, Table 9.5 and Figure 9.6).
#
# The paper's sizes: --set size=5000000, and --set preset=P2 --set size=10000000
# Its workers: --set 'workers=[4, 8, 16]'
name: paper-cluster-times
dataset:
  generate: {preset: $preset, records: $size}
blocking:
  - {method: prefix, columns: [surname], length: 3}
compare:
  - {measure: jaro-winkler, columns: [name], min: 0.9}
  - {measure: jaro-winkler, columns: [surname], min: 0.9}
  - {measure: jaro-winkler, columns: [suburb], min: $threshold}
  - {measure: jaro-winkler, columns: [postcode], min: $threshold}
# The paper says only that split is below the threshold and merge above it.
options: {split: 0.7, merge: 0.95}
threshold: 0.8
algorithm: [components, star-1, star-2, split, split-merge, clip]
timed: cluster
# The paper's largest size comes near or past the default limit.
max_comparisons: 500000000000
sweep:
  preset: [P1]
  size: [500000]
  workers: [1, 2]
expect:
  - {metric: median_seconds, where: {algorithm: [components, star-1, star-2, split, clip]},
     than: {algorithm: split-merge}, at_most: 0, cite: "Nentwig, Table 9.5: SplitMerge is the slowest"}
