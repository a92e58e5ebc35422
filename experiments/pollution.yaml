# How fast does each algorithm's F1 fall as generated persons get dirtier? Three seeds give the bands.
name: pollution
dataset:
  generate: {domain: persons, records: 20000, sources: 5, errors_per_record: 1.5, pollution: $pollution}
blocking:
  - {method: prefix, columns: [surname, name], length: 2, each: true}
  - {method: prefix, columns: [street], length: 7}
compare:
  - {measure: trigram, columns: [name], weight: 2}
  - {measure: trigram, columns: [surname]}
  - {measure: trigram, columns: [suburb, postcode]}
  - {measure: trigram, columns: [street]}
threshold: 0.7
sweep:
  pollution: {from: 0, to: 1, step: 0.2}
  seed: [1, 2, 3]
  algorithm: [links, components, center, clip, split-merge, max-both]
expect:
  # Exact copies are all found; only namesakes and households cost precision.
  - {metric: recall, where: {pollution: 0, algorithm: links}, equals: 1}
  - {metric: f1, of: mean, by: [algorithm], where: {pollution: 1}, than: {pollution: 0}, at_most: -0.05}
