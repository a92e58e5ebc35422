# Runtime and speedup of holistic clustering by phase, on generated places and songs (Nentwig, Figure 8.6).
#
# The paper's sizes: --set places=1537243 --set size=1937500
# Its workers: --set 'workers=[1, 2, 4, 8, 16]'. It gives no measures or thresholds for these runs.
name: paper-scaling-holistic
# As the paper does for its songs. Its places have links from LinkLion, which is not at hand.
links: {from_truth: star}
algorithm: holistic
threshold: 0
timed: cluster
sweep:
  workers: [1, 2]
cases:
  - name: places
    dataset:
      generate: {preset: G2, records: $places}
    blocking:
      - {method: prefix, columns: [label], length: 3}
    compare:
      - {measure: trigram, columns: [label]}
      - {measure: geo, columns: [lat, lon]}
    options: {split: 0.4, merge: 0.8}
    sweep:
      places: [300000]
  - name: music
    dataset:
      generate: {preset: M2, records: $size}
    blocking:
      - {method: prefix, columns: [artist, title, album], length: 4, skip: [the]}
    compare:
      - {measure: trigram, columns: [artist, title, album]}
    options: {split: 0.4, merge: 0.8}
    sweep:
      size: [300000]
expect:
  # Workers change the time, and never the result.
  - {metric: f1, than: {workers: 1}, equals: 0}
