# Blocking length against quality and time, on generated songs (Nentwig, Figure 8.7, Tables 8.5 and 8.6).
#
# The paper's size: --set size=1937500
name: paper-blocking-music
dataset:
  generate: {preset: M2, records: $size}
blocking:
  - {method: prefix, columns: [artist, title, album], length: $length, skip: [the]}
compare:
  - {measure: trigram, columns: [artist, title, album]}
algorithm: max-both
repeat: 1
# The paper's largest size comes near or past the default limit.
max_comparisons: 500000000000
sweep:
  size: [40000]
  length: [1, 2, 3, 4, 5]
  threshold: [0.6, 0.7, 0.8, 0.9]
expect:
  # A floor: the records are not the paper's songs, and fewer records hold fewer look-alikes.
  - {metric: f1, where: {length: 1, threshold: 0.7}, at_least: 0.874, cite: "Nentwig, Table 6.2"}
  - {metric: f1, where: {length: [2, 3, 4, 5]}, than: {length: 1}, at_most: 0, cite: "Nentwig, 8.5.3: the shortest key is best"}
  - {metric: precision, where: {length: [2, 3, 4, 5]}, than: {length: 1}, near: 0, within: 0.01, cite: "Nentwig, 8.5.3: the key leaves precision alone"}
