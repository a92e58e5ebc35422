# Every algorithm over a range of thresholds, on 3,054 real places from four sources.
name: geo
dataset: {catalog: geo}
blocking:
  - {method: prefix, columns: [label], length: 1}
compare:
  - {measure: trigram, columns: [label]}
  - {measure: geo, columns: [lat, lon], km: 150}
options: {split: 0.5, merge: 0.8}
sweep:
  algorithm: all
  threshold: {from: 0.3, to: 0.9, step: 0.05}
