# How good is the trial that estimated_f1 would recommend, on nine datasets whose truth is known?
name: estimate
sweep:
  algorithm: all
  threshold: {from: 0.3, to: 0.9, step: 0.05}
cases:
  - name: geo
    dataset: {catalog: geo}
    blocking: [{method: prefix, columns: [label], length: 1}]
    compare: [{measure: trigram, columns: [label]}, {measure: geo, columns: [lat, lon]}]
  - name: music-20k
    dataset: {catalog: music-20k}
    blocking: [{method: prefix, columns: [artist, title, album], length: 3, skip: [the]}]
    compare: [{measure: trigram, columns: [artist, title, album]}]
  - name: dblp-acm
    dataset: {catalog: dblp-acm}
    blocking: [{method: prefix, columns: [title], length: 3}]
    compare: [{measure: trigram, columns: [title, authors]}]
  - name: febrl3
    dataset: {catalog: febrl3}
    blocking: [{method: prefix, columns: [surname], length: 2}, {method: prefix, columns: [given_name], length: 2}]
    compare: [{measure: trigram, columns: [given_name, surname, address_1, suburb, postcode, date_of_birth]}]
  - name: persons
    dataset: {generate: {domain: persons, records: 10000, sources: 5}}
    blocking: [{method: prefix, columns: [name], length: 3}, {method: prefix, columns: [surname], length: 3}]
    compare: [{measure: trigram, columns: [name, surname, suburb, postcode]}]
  - name: febrl4
    dataset: {catalog: febrl4}
    blocking: [{method: prefix, columns: [surname], length: 2}, {method: prefix, columns: [given_name], length: 2}]
    compare: [{measure: trigram, columns: [given_name, surname, suburb, postcode]}]
  - name: abt-buy
    dataset: {catalog: abt-buy}
    blocking: [{method: prefix, columns: [name], length: 2}]
    compare: [{measure: trigram, columns: [name]}]
  - name: cora
    dataset: {catalog: cora}
    blocking: [{method: prefix, columns: [title], length: 2}, {method: prefix, columns: [author], length: 3}]
    compare: [{measure: trigram, columns: [author, title, venue]}]
  - name: historical-50k
    dataset: {catalog: historical-50k}
    blocking: [{method: prefix, columns: [surname], length: 4}, {method: prefix, columns: [dob], length: 10}]
    compare: [{measure: trigram, columns: [first_name, surname, dob, birth_place, postcode_fake]}]
