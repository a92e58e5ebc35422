# Incremental clustering over thresholds, on real places and songs (Nentwig, Tables 6.2 and 6.3).
name: paper-incremental
algorithm: [incremental, max-both]
sweep:
  threshold: {from: 0.3, to: 0.9, step: 0.1}
cases:
  - name: geo
    dataset: {catalog: geo}
    blocking:
      - {method: prefix, columns: [label], length: 1}
    compare:
      - {measure: trigram, columns: [label]}
      - {measure: geo, columns: [lat, lon]}
    # The best order of section 6.4.2.
    source_order: [freebase, geonames, nytimes, dbpedia]
    expect:
      - {metric: f1, where: {algorithm: max-both, threshold: 0.4}, near: 0.983, within: 0.01, cite: "Nentwig, Table 6.2"}
  - name: music
    dataset: {catalog: music-20k}
    blocking:
      - {method: prefix, columns: [artist, title, album], length: $length, skip: [the]}
    compare:
      - {measure: trigram, columns: [artist, title, album]}
    sweep:
      length: [1, 2, 3, 4, 5]
    expect:
      - {metric: f1, where: {algorithm: max-both, length: 1, threshold: 0.5}, near: 0.955, within: 0.01, cite: "Nentwig, Table 6.2"}
      # No other length or threshold is better.
      - {metric: f1, where: {algorithm: max-both}, than: {length: 1, threshold: 0.5}, at_most: 0, cite: "Nentwig, Table 6.2"}
