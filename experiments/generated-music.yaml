# Is generated music as hard as the real MusicBrainz records? Every algorithm on both.
name: generated-music
cases:
  - {name: real, dataset: {catalog: music-20k, missing: ["--"]}}
  - {name: generated, dataset: {generate: {preset: M1}}}
blocking:
  - {method: prefix, columns: [artist, title, album], length: 3, skip: [the]}
compare:
  - {measure: trigram, columns: [artist, title, album]}
options: {split: 0.6, merge: 0.7}
sweep:
  threshold: {from: 0.45, to: 0.9, step: 0.05}
  algorithm: all
expect:
  # Each algorithm's best F1 on the generated records, less its best on the real ones.
  - {metric: f1, of: best, by: [algorithm], where: {case: generated}, than: {case: real}, near: 0, within: 0.03}
