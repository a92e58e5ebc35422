"""Links all pairs of a file's texts by TF-IDF trigrams, at 0.5.

Arguments: the file, and the number of threads. The product is taken in stripes
of rows against the later rows only, on all the threads. Starting Python and
importing are not timed.
"""

import csv
import json
import sys
import time
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from sklearn.feature_extraction.text import TfidfVectorizer

STRIPE = 500

start = time.perf_counter()
with open(sys.argv[1], newline="", encoding="utf-8") as file:
    rows = [row for row in csv.DictReader(file) if row["text"]]
vectorizer = TfidfVectorizer(analyzer="char", ngram_range=(3, 3), lowercase=False)
vectors = vectorizer.fit_transform("##" + row["text"] + "##" for row in rows)


def stripe(first):
    product = vectors[first:] @ vectors[first : first + STRIPE].T
    kept = np.flatnonzero(product.data >= 0.4999995)
    a = product.indices[kept] + first
    b = np.searchsorted(product.indptr, kept, side="right") - 1 + first
    millionths = np.floor(product.data[kept] * 1e6 + 0.5).astype(int)
    return a[a < b], b[a < b], millionths[a < b]


with ThreadPoolExecutor(int(sys.argv[2])) as pool:
    stripes = list(pool.map(stripe, range(0, len(rows), STRIPE)))
seconds = time.perf_counter() - start

links = [
    "%s %s %d" % (*sorted((rows[a]["id"], rows[b]["id"])), millionths)
    for found in stripes
    for a, b, millionths in zip(*found)
]
digest = sum(zlib.crc32(link.encode()) for link in links)
json.dump({"Seconds": seconds, "Links": len(links), "Digest": digest}, sys.stdout)
