# Are 5 million generated persons as hard as the real voters? Nentwig's best settings on the P1 preset.
name: generated-persons
dataset:
  generate: {preset: P1}
blocking:
  - {method: prefix, columns: [surname, name], length: 3, each: true}
compare:
  - {measure: trigram, columns: [name]}
  - {measure: trigram, columns: [surname]}
  - {measure: trigram, columns: [suburb]}
  - {measure: trigram, columns: [postcode]}
threshold: 0.7
algorithm: max-both
expect:
  # The real voters give 0.814 (Nentwig, Table 6.2).
  - {metric: f1, at_least: 0.75}
  - {metric: f1, at_most: 0.90}
