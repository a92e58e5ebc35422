"""Rates networks by eQ with NetworkX.

Reads a JSON list of networks, each a list of links. Prints the seconds that
building and rating them took, and each one's eQ.
"""
import json
import sys
import time

import networkx as nx


def penalty(x, worst):
    return max(x / worst, x / (x + 1.6))


def eq(links):
    g = nx.Graph(links)
    n = len(g)
    bridges = sum(1 for _ in nx.bridges(g))
    return 1 - (penalty(bridges, n - 1) + penalty(nx.diameter(g) - 1, n - 2) + 1 - nx.density(g)) / 3


networks = json.load(sys.stdin)
start = time.perf_counter()
ratings = [eq(links) for links in networks]
json.dump({"seconds": time.perf_counter() - start, "eq": ratings}, sys.stdout)
