# Every algorithm on four public datasets, each with its own blocking, measures and thresholds.
name: datasets
sweep:
  algorithm: all
cases:
  - name: geo
    dataset: {catalog: geo}
    blocking:
      - {method: prefix, columns: [label], length: 1}
    compare:
      - {measure: trigram, columns: [label]}
      - {measure: geo, columns: [lat, lon]}
    sweep:
      threshold: {from: 0.3, to: 0.8, step: 0.1}
  - name: music-20k
    dataset: {catalog: music-20k}
    blocking:
      - {method: prefix, columns: [artist, title, album], length: 3, skip: [the]}
    compare:
      - {measure: trigram, columns: [artist, title, album]}
    sweep:
      threshold: {from: 0.4, to: 0.8, step: 0.1}
  - name: dblp-acm
    dataset: {catalog: dblp-acm}
    blocking:
      - {method: exact, columns: [year]}
    compare:
      - {measure: trigram, columns: [title], weight: 2}
      - {measure: trigram, columns: [authors]}
    sweep:
      threshold: {from: 0.5, to: 0.9, step: 0.1}
  - name: febrl3
    dataset: {catalog: febrl3}
    blocking:
      - {method: prefix, columns: [given_name, surname], length: 2, each: true}
      - {method: exact, columns: [date_of_birth]}
      - {method: exact, columns: [postcode]}
    compare:
      - {measure: jaro-winkler, columns: [given_name]}
      - {measure: jaro-winkler, columns: [surname]}
      - {measure: trigram, columns: [address_1, address_2, suburb], weight: 2}
      - {measure: levenshtein, columns: [soc_sec_id]}
    sweep:
      threshold: {from: 0.5, to: 0.8, step: 0.05}
