# Speedup on 1 to 16 containers with equal quotas, on generated persons. Needs Docker.
name: speedup
dataset:
  generate: {domain: persons, records: $size, sources: 5}
blocking:
  - {method: prefix, columns: [surname], length: 1}
compare:
  - {measure: jaro-winkler, columns: [name]}
  - {measure: jaro-winkler, columns: [surname]}
  - {measure: jaro-winkler, columns: [street]}
  - {measure: jaro-winkler, columns: [suburb]}
threshold: 0.8
algorithm: clip
runner: docker
sweep:
  size: [15000, 30000, 60000]
  workers: [1, 2, 4, 8, 16]
