"""Shortest paths from one source, as a variant of a cotree experiment. Put your own algorithm into `solve`.

Usage: python3 solver.py GRAPH.gr SOURCE ANSWER.csv QUEUE
"""

import csv
import heapq
import json
import sys
import time
from collections import deque
from decimal import Decimal

Length = int | Decimal
Arcs = list[list[tuple[int, Length]]]


def read(path: str) -> Arcs:
    """The arcs that leave each vertex of a DIMACS file. Vertices count from 1, and lengths stay exact."""
    arcs: Arcs = []
    with open(path, encoding="utf-8") as lines:
        for kind, *words in map(str.split, lines):
            if kind == "p":
                arcs = [[] for _ in range(int(words[1]) + 1)]
            elif kind == "a":
                length = Decimal(words[2]) if "." in words[2] else int(words[2])
                arcs[int(words[0])].append((int(words[1]), length))
    return arcs


def solve(arcs: Arcs, source: int, queue: str) -> tuple[dict[int, Length], dict[int, int], int]:
    """Distances, parents, and the number of arcs scanned: by Dijkstra's heap, or by Bellman and Ford's queue."""
    distance: dict[int, Length] = {source: 0}
    parent: dict[int, int] = {}
    heap: list[tuple[Length, int]] = [(0, source)]
    fifo = deque(heap)
    scans = 0
    while heap if queue == "heap" else fifo:
        reach, tail = heapq.heappop(heap) if queue == "heap" else fifo.popleft()
        if reach > distance[tail]:
            continue
        for head, length in arcs[tail]:
            scans += 1
            if head not in distance or reach + length < distance[head]:
                distance[head], parent[head] = reach + length, tail
                if queue == "heap":
                    heapq.heappush(heap, (distance[head], head))
                else:
                    fifo.append((distance[head], head))
    return distance, parent, scans


def main(graph: str, source: str, answer: str, queue: str) -> None:
    arcs = read(graph)
    start = time.perf_counter()
    distance, parent, scans = solve(arcs, int(source), queue)
    seconds = time.perf_counter() - start

    # cotree checks this table as it checks its own answers.
    with open(answer, "w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["vertex", "distance", "parent"])
        table.writerows([vertex, distance.get(vertex), parent.get(vertex)] for vertex in range(1, len(arcs)))

    # The last line is the result. The value is text here, so that it keeps every digit.
    print(json.dumps({"value": str(sum(distance.values())), "seconds": seconds, "counters": {"scans": scans}}))


if __name__ == "__main__":
    main(*sys.argv[1:])
