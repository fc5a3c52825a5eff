"""igraph and NetworKit, on a DIMACS file.

centrality.py PEER betweenness FILE OUTPUT    every vertex, written to OUTPUT for cotree to check
centrality.py PEER PROBLEM FILE SOURCES       that many sources, with the time extrapolated to all
"""

import json
import random
import sys
import time
from pathlib import Path

import numpy as np
from shared import Dimacs, Result, timed

# A value for each source, and the seconds that they took.
Timed = tuple[list[float], float]


class Roads:
    """A network without the arcs between strongly connected components, and undirected if it is symmetric."""

    def __init__(self, graph: Dimacs, sampled: int) -> None:
        import igraph

        lengths = graph.numbers[0]
        self.directed = not (graph.is_paired() and np.array_equal(lengths[::2], lengths[1::2]))
        arcs = np.column_stack([graph.tails, graph.heads])
        component = np.array(igraph.Graph(graph.vertices, arcs, directed=True).connected_components().membership)
        largest = np.flatnonzero(component == np.bincount(component).argmax()).tolist()
        shortest: dict[tuple[int, int], float] = {}
        inside = component[graph.tails] == component[graph.heads]
        for (tail, head), length in zip(arcs[inside].tolist(), lengths[inside].tolist(), strict=True):
            if tail < head or (self.directed and tail != head):
                shortest[tail, head] = min(length, shortest.get((tail, head), length))
        self.vertices, self.sampled = graph.vertices, sampled
        self.edges, self.lengths = list(shortest), list(shortest.values())
        self.sources = random.Random(1).sample(largest, sampled) if sampled else list(range(graph.vertices))
        # The sources outside the largest component are taken to cost nothing, which favours the peer.
        self.scale = len(largest) / sampled if sampled else 1.0


def igraph_centrality(problem: str, roads: Roads) -> Timed:
    import igraph

    graph, lengths = igraph.Graph(roads.vertices, roads.edges, directed=roads.directed), roads.lengths
    sources = roads.sources if roads.sampled else None

    def solve(some: list[int] | None) -> list[float]:
        if problem == "closeness":
            return [1 / value for value in graph.closeness(some, "out", weights=lengths, normalized=False)]
        return list(graph.betweenness(weights=lengths, sources=some))

    values, seconds = timed(lambda: solve(sources))
    if sources:
        # A call has a fixed cost, which must not be multiplied.
        start = time.perf_counter()
        solve([])
        seconds = max(seconds - (time.perf_counter() - start), seconds / 2)
    if problem == "betweenness":
        values = [] if sources else [value * (1 if roads.directed else 2) for value in values]
    return values, seconds


def networkit_centrality(problem: str, roads: Roads) -> Timed:
    import networkit

    networkit.setNumberOfThreads(1)
    networkit.setSeed(1, False)
    graph = networkit.Graph(roads.vertices, weighted=True, directed=roads.directed)
    for (tail, head), length in zip(roads.edges, roads.lengths, strict=True):
        graph.addEdge(tail, head, length)
    if problem == "closeness":
        search = networkit.distance.Dijkstra(graph, 0, storePaths=False)
        # The first search allocates, and so is not timed.
        search.run()
        farness, seconds = [], 0.0
        for source in roads.sources:
            search.setSource(source)
            start = time.perf_counter()
            search.run()
            seconds += time.perf_counter() - start
            distances = np.array(search.getDistances())
            farness.append(float(distances[distances < 1e300].sum()))
        return farness, seconds
    if roads.sampled:
        # Its exact class takes no sources. This one does the same work for each of its samples.
        return [], timed(networkit.centrality.EstimateBetweenness(graph, roads.sampled).run)[1]
    exact, seconds = timed(networkit.centrality.Betweenness(graph).run)
    return exact.scores(), seconds


def main(peer: str, problem: str, path: str, last: str) -> Result:
    roads = Roads(Dimacs.read(path, np.float64), int(last) if last.isdigit() else 0)
    values, seconds = {"igraph": igraph_centrality, "networkit": networkit_centrality}[peer](problem, roads)
    by_vertex = {source + 1: value for source, value in zip(roads.sources, values, strict=False)}
    if roads.sampled:
        facts = {"extrapolated_from": roads.sampled, "measured_seconds": seconds, "at_sources": by_vertex}
        return {"value": None, "seconds": seconds * roads.scale, "facts": facts}
    Path(last).write_text(f"vertex,{problem}\n" + "".join(f"{vertex},{it}\n" for vertex, it in by_vertex.items()))
    return {"value": max(values), "seconds": seconds}


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
