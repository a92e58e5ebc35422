# The gate on erlab's own changes: every algorithm, on real and generated data.
# After a change that is meant to move a score: task baseline
name: gate
report: {records: false}
options: {split: 0.6, merge: 0.7}
sweep:
  algorithm: all
cases:
  - name: geo
    dataset: {catalog: geo}
    blocking: [{method: prefix, columns: [label], length: 1}]
    compare:
      - {measure: trigram, columns: [label]}
      - {measure: geo, columns: [lat, lon]}
    threshold: 0.4
  - name: music
    dataset: {catalog: music-20k}
    blocking: [{method: prefix, columns: [artist, title, album], length: 3, skip: [the]}]
    compare: [{measure: tfidf, columns: [artist, title, album]}]
    threshold: 0.5
  - name: persons
    dataset: {generate: {domain: persons, records: 20000, sources: 5}}
    blocking:
      - {method: phonetic, columns: [surname]}
      - {method: exact, columns: [birth_date]}
    compare:
      - {measure: jaro-winkler, columns: [name]}
      - {measure: jaro-winkler, columns: [surname]}
      - {measure: levenshtein, columns: [street]}
      - {measure: levenshtein, columns: [birth_date]}
    threshold: 0.8
