# Every algorithm over a range of thresholds, on generated persons. Needs no network.
name: quickstart
dataset:
  generate: {domain: persons, records: 10000, sources: 5}
blocking:
  - {method: prefix, columns: [name, surname], length: 2, each: true}
  - {method: exact, columns: [birth_date]}
compare:
  - {measure: trigram, columns: [name, surname], weight: 2}
  - {measure: trigram, columns: [street, suburb, postcode]}
  - {measure: levenshtein, columns: [birth_date]}
sweep:
  algorithm: all
  threshold: {from: 0.45, to: 0.9, step: 0.05}
