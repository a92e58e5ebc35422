"""An outside contender for erlab: the transitive closure of the links.

Usage: closure.py LINKS OUT
"""

import csv
import sys

Record = tuple[str, str]


def find(parent: dict[Record, Record], record: Record) -> Record:
    while parent.setdefault(record, record) != record:
        parent[record] = parent[parent[record]]
        record = parent[record]
    return record


def main(links_path: str, out_path: str) -> None:
    parent: dict[Record, Record] = {}
    with open(links_path, newline="", encoding="utf-8") as links:
        for link in csv.DictReader(links):
            first = find(parent, (link["source1"], link["id1"]))
            parent[first] = find(parent, (link["source2"], link["id2"]))

    # A record that is not listed is a cluster of its own.
    numbers: dict[Record, int] = {}
    with open(out_path, "w", newline="", encoding="utf-8") as out:
        writer = csv.writer(out)
        writer.writerow(["source", "id", "cluster"])
        for record in list(parent):
            writer.writerow([*record, numbers.setdefault(find(parent, record), len(numbers))])


if __name__ == "__main__":
    main(*sys.argv[1:])
