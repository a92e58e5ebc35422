# Every algorithm over thresholds and blocking lengths, on 19,375 MusicBrainz songs from five sources.
name: music
dataset: {catalog: music-20k}
blocking:
  - {method: prefix, columns: [artist, title, album], length: $length, skip: [the]}
compare:
  - {measure: trigram, columns: [artist, title, album]}
options: {split: 0.6, merge: 0.7}
sweep:
  algorithm: all
  length: [1, 3, 5]
  threshold: {from: 0.3, to: 0.9, step: 0.05}
