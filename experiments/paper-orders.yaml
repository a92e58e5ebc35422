# All 24 orders of four real sources, and batches of 80, 10 and 10 % (Nentwig, 6.4.2 and Table 6.4).
#
# docs/reproduction.md explains each difference. Where ours is over 0.01 higher, the published figure is a floor.
name: paper-orders
dataset: {catalog: geo}
blocking:
  - {method: prefix, columns: [label], length: 1}
compare:
  - {measure: trigram, columns: [label]}
  - {measure: geo, columns: [lat, lon]}
threshold: 0.4
algorithm: [incremental, max-both]
cases:
  - name: orders
    sweep:
      source_order: all
    expect:
      - {metric: f1, where: {algorithm: max-both, source_order: freebase>geonames>nytimes>dbpedia},
         near: 0.984, within: 0.01, cite: "Nentwig, 6.4.2"}
      - {metric: f1, where: {algorithm: max-both}, of: best, near: 0.984, within: 0.01, cite: "Nentwig, 6.4.2"}
      - {metric: f1, where: {algorithm: max-both}, of: worst, at_least: 0.944, cite: "Nentwig, Table 6.4, DBpedia early"}
      - {metric: f1, where: {algorithm: incremental}, of: best, at_least: 0.973, cite: "Nentwig, 6.4.2, base approach"}
  - name: batches
    batches: {shares: [80, 10, 10]}
    # Without this, the first 80 % would never be compared with each other.
    options: {within_batch: true}
    sweep:
      seed: [1, 2, 3, 4, 5]
    expect:
      - {metric: f1, where: {algorithm: incremental}, of: mean, near: 0.970, within: 0.01, cite: "Nentwig, 6.4.2"}
