# Incremental against static clustering, on generated songs (Nentwig, Table 6.5a).
#
# The paper's size: --set size=1937500
# Its figures are floors here: the records are not its songs, and fewer records hold fewer look-alikes.
name: paper-static-music
dataset:
  generate: {preset: M2, records: $size}
blocking:
  - {method: prefix, columns: [artist, title, album], length: 4, skip: [the]}
compare:
  - {measure: trigram, columns: [artist, title, album]}
threshold: 0.7
algorithm: [incremental, max-both, clip, split-merge]
repeat: 1
sweep:
  size: [100000]
expect:
  - {metric: f1, where: {algorithm: incremental}, at_least: 0.791, cite: "Nentwig, Table 6.5"}
  - {metric: f1, where: {algorithm: max-both}, at_least: 0.856, cite: "Nentwig, Table 6.5"}
  - {metric: f1, where: {algorithm: clip}, at_least: 0.831, cite: "Nentwig, Table 6.5"}
  - {metric: f1, where: {algorithm: split-merge}, at_least: 0.830, cite: "Nentwig, Table 6.5"}
