# Does eQ, without labels, rank seven algorithms as the truth does? (Idrissou et al., Table 8)
#
# cluster_f1 is the paper's baseline: F1 over clusters of three or more records.
# eq_cluster_f1 is the same with eQ's good clusters in place of the correct ones.
name: eq-ranking
dataset: {catalog: geo-famer}
links: bundled
scores: {min_cluster_size: 3}
sweep:
  algorithm: [clip, pivot, center, components, merge-center, star-1, star-2]
  threshold: [0.75, 0.8, 0.85, 0.9]
