# The real DBLP and ACM papers as one graph of authors, title words, venues and years, against titles alone.
name: knowledge-graph-dblp-acm
dataset: {catalog: dblp-acm}
sweep:
  algorithm: [components, center, merge-center, vote, correlation, clip]
  threshold: {from: 0.5, to: 0.95, step: 0.05}
cases:
  - name: context
    embedding:
      predicates:
        - {name: title, split: words}
        - {name: authors, split: ","}
      similar:
        - {predicate: authors, measure: levenshtein, min: 0.8}
      self: $self
    sweep:
      self: [true, false]
  - name: titles
    blocking:
      - {method: nearest-text, columns: [title]}
    compare:
      - {measure: trigram, columns: [title]}
expect:
  - {metric: f1, where: {case: context, self: false, algorithm: clip}, of: best, at_least: 0.96}
