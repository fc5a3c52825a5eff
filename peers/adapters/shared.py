"""What the Python adapters share: reading in bulk, and the clock of the result line."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

Result = dict[str, object]
T = TypeVar("T")


@dataclass(frozen=True)
class Dimacs:
    """A file as cotree writes it, with vertices numbered from 0."""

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
    start = time.perf_counter()
    result = solve()
    return result, time.perf_counter() - start
