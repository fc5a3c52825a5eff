"""The Python peers. Runs in their virtual environment, as `solvers.py PEER PROBLEM FILE ARGUMENT`.

Graphs are built in bulk before the clock starts, and each tool gets the form that suits it best.
"""

import json
import random
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

SOURCES = 24
Answer = dict[str, object]
T = TypeVar("T")


@dataclass(frozen=True)
class Dimacs:
    """A file as `cotree convert` writes it, with vertices numbered from 0."""

    vertices: int
    nodes: list[tuple[int, str]]
    tails: Any
    heads: Any
    # The remaining columns of the arcs.
    numbers: Any

    @staticmethod
    def read(path: str, kind: type) -> "Dimacs":
        with open(path) as file:
            vertices, nodes = int(file.readline().split()[2]), []
            while (fields := file.readline().split())[0] == "n":
                nodes.append((int(fields[1]) - 1, fields[2]))
        arcs = np.loadtxt(path, kind, skiprows=1 + len(nodes), usecols=range(1, len(fields)), ndmin=2)
        tails, heads = (arcs[:, column].astype(np.int32) - 1 for column in (0, 1))
        return Dimacs(vertices, nodes, tails, heads, np.ascontiguousarray(arcs[:, 2:].T))

    def is_paired(self) -> bool:
        """Whether each arc at an even position is followed by its reverse."""
        there, back = slice(0, None, 2), slice(1, None, 2)
        return bool(np.array_equal([self.tails[there], self.heads[there]], [self.heads[back], self.tails[back]]))


def timed(solve: Callable[[], T]) -> tuple[T, float]:
    print("ready", flush=True)
    start = time.perf_counter()
    result = solve()
    return result, time.perf_counter() - start


def ortools_max_flow(graph: Dimacs) -> Answer:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    solver, ((source, _), (sink, _)) = SimpleMaxFlow(), graph.nodes
    solver.add_arcs_with_capacity(graph.tails, graph.heads, graph.numbers[0])
    status, seconds = timed(lambda: solver.solve(source, sink))
    return {"seconds": seconds, "value": solver.optimal_flow() if status == solver.OPTIMAL else None}


def ortools_min_cost_flow(graph: Dimacs) -> Answer:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    solver = SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(graph.tails, graph.heads, graph.numbers[1], graph.numbers[2])
    for vertex, supply in graph.nodes:
        solver.set_node_supply(vertex, int(supply))
    status, seconds = timed(solver.solve)
    return {"seconds": seconds, "value": solver.optimal_cost() if status == solver.OPTIMAL else None}


def pymaxflow_max_flow(graph: Dimacs) -> Answer:
    import maxflow

    ((source, _), (sink, _)), capacities = graph.nodes, graph.numbers[0]
    solver = maxflow.GraphInt(graph.vertices, len(capacities))
    solver.add_nodes(graph.vertices)
    if graph.is_paired():
        solver.add_edges(graph.tails[::2], graph.heads[::2], capacities[::2], capacities[1::2])
    else:
        solver.add_edges(graph.tails, graph.heads, capacities, np.zeros_like(capacities))
    solver.add_tedge(source, int(capacities[graph.tails == source].sum()), 0)
    solver.add_tedge(sink, 0, int(capacities[graph.heads == sink].sum()))
    value, seconds = timed(solver.maxflow)
    return {"seconds": seconds, "value": value}


class Roads:
    """A network without the arcs between strongly connected components, and undirected if it is symmetric."""

    def __init__(self, graph: Dimacs, sampled: bool) -> None:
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
        self.sources = random.Random(1).sample(largest, SOURCES) if sampled else list(range(graph.vertices))
        # The sources outside the largest component are taken to cost nothing, which favours the peer.
        self.scale = len(largest) / SOURCES if sampled else 1.0

    def answer(self, seconds: float, values: list[float]) -> Answer:
        by_vertex = {str(source + 1): value for source, value in zip(self.sources, values, strict=False)}
        return {"seconds": seconds * self.scale, "values": by_vertex, "sampled": SOURCES * self.sampled}


def igraph_centrality(problem: str, roads: Roads) -> Answer:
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
    return roads.answer(seconds, values)


def networkit_centrality(problem: str, roads: Roads) -> Answer:
    import networkit

    networkit.setNumberOfThreads(1)
    networkit.setSeed(1, False)
    graph = networkit.Graph(roads.vertices, weighted=True, directed=roads.directed)
    for (tail, head), length in zip(roads.edges, roads.lengths, strict=True):
        graph.addEdge(tail, head, length)
    if problem == "closeness":
        search = networkit.distance.Dijkstra(graph, 0, storePaths=False)
        # The first search allocates, and so is not timed.
        timed(search.run)
        farness, seconds = [], 0.0
        for source in roads.sources:
            search.setSource(source)
            start = time.perf_counter()
            search.run()
            seconds += time.perf_counter() - start
            distances = np.array(search.getDistances())
            farness.append(float(distances[distances < 1e300].sum()))
        return roads.answer(seconds, farness)
    if roads.sampled:
        # Its exact class takes no sources. This one does the same work for each of its samples.
        return roads.answer(timed(networkit.centrality.EstimateBetweenness(graph, SOURCES).run)[1], [])
    exact, seconds = timed(networkit.centrality.Betweenness(graph).run)
    return roads.answer(seconds, exact.scores())


FLOWS = {
    ("ortools", "max-flow"): ortools_max_flow,
    ("ortools", "min-cost-flow"): ortools_min_cost_flow,
    ("pymaxflow", "max-flow"): pymaxflow_max_flow,
}
CENTRALITY = {"igraph": igraph_centrality, "networkit": networkit_centrality}


def main(peer: str, problem: str, path: str, argument: str) -> None:
    if peer in CENTRALITY:
        answer = CENTRALITY[peer](problem, Roads(Dimacs.read(path, np.float64), argument == "sampled"))
    else:
        answer = FLOWS[peer, problem](Dimacs.read(path, np.int64))
    print(json.dumps(answer))


if __name__ == "__main__":
    main(*sys.argv[1:])
