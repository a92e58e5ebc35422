# Speedup on 1 to 16 containers with equal quotas, on generated persons. Needs Docker.
name: speedup
dataset:
  generate: {domain: persons, records: $size, sources: 5}
blocking:
  - {method: prefix, columns: [surname], length: 1}
compare:
  - {measure: monge-elkan, columns: [name]}
  - {measure: monge-elkan, columns: [surname]}
  - {measure: monge-elkan, columns: [street]}
  - {measure: monge-elkan, columns: [suburb]}
threshold: 0.8
algorithm: clip
runner: docker
sweep:
  size: [7500, 15000, 30000]
  workers: [1, 2, 4, 8, 16]
