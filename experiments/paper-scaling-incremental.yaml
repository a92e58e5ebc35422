# Runtime and speedup of Max-Both, on generated persons (Nentwig, Figure 8.8).
#
# The paper's sizes: --set size=5000000, and --set preset=P2 --set size=10000000
# Its workers: --set 'workers=[1, 2, 4, 8, 16]'. Its keys of 4 and 6 are 2 and 3 letters of each column.
name: paper-scaling-incremental
dataset:
  generate: {preset: $preset, records: $size}
blocking:
  - {method: prefix, columns: [surname, name], length: $letters, each: true}
compare:
  - {measure: trigram, columns: [name]}
  - {measure: trigram, columns: [surname]}
  - {measure: trigram, columns: [suburb]}
  - {measure: trigram, columns: [postcode]}
threshold: 0.7
algorithm: max-both
sweep:
  preset: [P1]
  size: [500000]
  letters: [2, 3]
  workers: [1, 2]
expect:
  - {metric: candidates, where: {letters: 2}, than: {letters: 3}, at_least: 1, cite: "Nentwig, Figure 8.8: the shorter key costs more"}
