# Holistic clustering of given links, on real places and songs (Nentwig, 8.5.3, Tables 8.3 and 8.4).
#
# docs/reproduction.md explains each difference. Where ours is over 0.01 higher, the published figure is a floor.
name: paper-holistic
blocking:
  - {method: prefix, columns: [label], length: 1}
# The paper gives no split or merge threshold here. These are its section 9.6.2's, for the same places.
options: {split: 0.4, merge: 0.8}
algorithm: [links, components, star-1, star-2, split, holistic]
cases:
  - name: existing
    dataset: {catalog: geo}
    links: bundled
    compare:
      - {measure: trigram, columns: [label]}
      - {measure: geo, columns: [lat, lon]}
    threshold: 0
    expect:
      - {metric: f1, where: {algorithm: links}, near: 0.667, within: 0.01, cite: "Nentwig, 8.5.3"}
      - {metric: precision, where: {algorithm: holistic}, near: 0.998, within: 0.01, cite: "Nentwig, 8.5.3"}
      - {metric: recall, where: {algorithm: holistic}, at_least: 0.971, cite: "Nentwig, 8.5.3"}
      - {metric: f1, where: {algorithm: holistic}, near: 0.985, within: 0.01, cite: "Nentwig, 8.5.3"}
  - name: config-1
    dataset: {catalog: geo-famer}
    compare: &label
      - {measure: jaro-winkler, columns: [label], variant: lucene}
    threshold: 0.9
    expect:
      - {metric: f1, where: {algorithm: links}, near: 0.865, within: 0.01, cite: "Nentwig, Table 8.3"}
      - {metric: f1, where: {algorithm: [star-1, star-2]}, of: best, at_least: 0.853, cite: "Nentwig, Table 8.3"}
      - {metric: f1, where: {algorithm: holistic}, at_least: 0.862, cite: "Nentwig, Table 8.3"}
  # The links that come with geo-famer score as the table's inputs do, to 0.001.
  - name: config-2
    dataset: {catalog: geo-famer}
    links: bundled
    compare: *label
    threshold: 0.85
    expect:
      - {metric: f1, where: {algorithm: links}, near: 0.951, within: 0.01, cite: "Nentwig, Table 8.3"}
      - {metric: f1, where: {algorithm: [star-1, star-2]}, of: best, near: 0.952, within: 0.01, cite: "Nentwig, Table 8.3"}
      - {metric: f1, where: {algorithm: holistic}, at_least: 0.916, cite: "Nentwig, Table 8.3"}
  - name: config-3
    dataset: {catalog: geo-famer}
    links: bundled
    compare: *label
    threshold: 0.9
    expect:
      - {metric: f1, where: {algorithm: links}, near: 0.881, within: 0.01, cite: "Nentwig, Table 8.3"}
      - {metric: f1, where: {algorithm: [star-1, star-2]}, of: best, near: 0.891, within: 0.01, cite: "Nentwig, Table 8.3"}
      - {metric: f1, where: {algorithm: holistic}, at_least: 0.897, cite: "Nentwig, Table 8.3"}
  - name: music
    dataset: {catalog: music-20k}
    # The paper names no blocking. Of three keys tried, this one's links came nearest to its F1.
    blocking:
      - {method: prefix, columns: [artist, title, album], length: 3, skip: [the]}
    compare:
      - {measure: soft-tfidf, columns: [title], weight: 0.6}
      - {measure: soft-tfidf, columns: [artist], weight: 0.3}
      - {measure: soft-tfidf, columns: [album], weight: 0.1}
    threshold: 0.35
    options: {split: 0.35, merge: 0.35}
    expect:
      - {metric: f1, where: {algorithm: links}, near: 0.808, within: 0.01, cite: "Nentwig, Table 8.4"}
      - {metric: f1, where: {algorithm: holistic}, at_least: 0.876, cite: "Nentwig, Table 8.4"}
