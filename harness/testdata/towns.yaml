dataset: {files: [towns.csv], id: id, source: source, truth: entity, duplicate_free: true}
blocking: [{method: prefix, columns: [name], length: 1}]
compare: [{measure: levenshtein, columns: [name]}]
threshold: 0.7
