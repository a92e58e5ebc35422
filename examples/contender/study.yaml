# A Python program beside two built-in algorithms. Running this study runs closure.py.
name: contender
dataset:
  generate: {domain: persons, records: 2000, sources: 3}
blocking:
  - {method: prefix, columns: [surname], length: 2}
compare:
  - {measure: trigram, columns: [name, surname, suburb]}
contenders:
  - name: closure
    command: [python3, closure.py, "{links}", "{out}"]
    depends: [closure.py]
sweep:
  algorithm: [closure, components, clip]
  threshold: [0.6, 0.7, 0.8]
expect:
  - {metric: f1, where: {algorithm: closure}, than: {algorithm: components}, equals: 0}
