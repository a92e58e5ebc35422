# Blocking length against quality and time, on generated persons (Nentwig, Figure 8.7 and Table 8.5).
#
# The paper's size: --set size=10000000 --set 'letters=[2, 3, 4]'
# Its keys of 2, 4, 6 and 8 are 1 to 4 letters of each of surname and name.
# At that size one letter gives about 600 million links, which is over the limit.
name: paper-blocking-persons
dataset:
  generate: {preset: P2, records: $size}
blocking:
  - {method: prefix, columns: [surname, name], length: $letters, each: true}
compare:
  - {measure: trigram, columns: [name]}
  - {measure: trigram, columns: [surname]}
  - {measure: trigram, columns: [suburb]}
  - {measure: trigram, columns: [postcode]}
algorithm: max-both
repeat: 1
# The paper's largest size comes near or past the default limit.
max_comparisons: 500000000000
sweep:
  size: [50000]
  letters: [1, 2, 3, 4]
  threshold: [0.6, 0.7, 0.8, 0.9]
expect:
  # A floor: the records are not the paper's voters, and fewer records hold fewer namesakes.
  - {metric: f1, where: {letters: 3, threshold: 0.7}, at_least: 0.805, cite: "Nentwig, Table 6.2"}
  - {metric: precision, where: {letters: [1, 2, 3], threshold: 0.7}, than: {letters: 4}, at_most: 0, cite: "Nentwig, 8.5.3: the longest key has the best precision"}
  - {metric: recall, where: {letters: [1, 2, 3], threshold: 0.7}, than: {letters: 4}, at_least: 0, cite: "Nentwig, 8.5.3: the longest key has the least recall"}
