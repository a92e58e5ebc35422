# Six algorithms against their input links, on real places and songs (Nentwig, Table 9.4 and Figure 9.5).
name: paper-comparison
algorithm: [links, components, star-1, star-2, split, split-merge, clip]
cases:
  - name: geo
    dataset: {catalog: geo}
    blocking:
      - {method: prefix, columns: [label], length: 1}
    compare:
      - {measure: jaro-winkler, columns: [label], variant: lucene}
      - {measure: geo, columns: [lat, lon], weight: 0, max_km: 1358}
    options: {split: 0.4, merge: 0.8}
    sweep:
      threshold: [0.75, 0.8, 0.85, 0.9]
  # The links that Saeedi et al. made by the same rule.
  - name: geo-famer
    dataset: {catalog: geo-famer}
    links: bundled
    blocking:
      - {method: prefix, columns: [label], length: 1}
    compare:
      - {measure: jaro-winkler, columns: [label], variant: lucene}
    options: {split: 0.4, merge: 0.8}
    sweep:
      threshold: [0.75, 0.8, 0.85, 0.9]
  - name: music
    dataset: {catalog: music-20k}
    blocking:
      - {method: prefix, columns: [album], length: 1}
    compare:
      - {measure: trigram, columns: [title]}
    # The paper says only that split is below the threshold and merge above it.
    options: {split: 0.3, merge: 0.8}
    # Nor does it give the blocking of the merge. merge-by-title is our own choice of one.
    algorithm:
      - links
      - components
      - star-1
      - star-2
      - split
      - split-merge
      - clip
      - name: merge-by-title
        use: split-merge
        options: {merge_blocking: [{method: prefix, columns: [title], length: 1}]}
    sweep:
      threshold: [0.35, 0.4, 0.45]
expect:
  - {metric: f1, where: {algorithm: [split, split-merge, clip]}, than: {algorithm: links}, at_least: 0.001, cite: "Nentwig, Figure 9.5"}
  - {metric: precision, where: {algorithm: [split, split-merge, clip]}, than: {algorithm: links}, at_least: 0.001, cite: "Nentwig, Figure 9.5"}
  - {metric: f1, where: {algorithm: [links, star-1, star-2, split, split-merge, clip]}, of: mean, by: [case, algorithm],
     than: {algorithm: components}, at_least: 0.001, cite: "Nentwig, 9.6.2: components generally do worst"}
  - {metric: f1, where: {case: [geo, geo-famer], algorithm: links}, of: best, by: [case], at_least: 0.9, cite: "Nentwig, 9.6.2"}
  - {metric: recall, where: {case: music, algorithm: merge-by-title}, than: {algorithm: clip}, at_least: 0.001,
     cite: "Nentwig, 9.6.2: the merge has the best recall"}
