"""Times cotree and its peers, one process at a time, and compares their answers.

A peer loads its file, prints "ready", solves, and prints one JSON object: `seconds`, and either `value` or, for
centrality, `values` by vertex. If it ran only some sources, it adds how many as `sampled` and extrapolates `seconds`.
"""

import csv
import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from cases import Case
from install import Tools, output

# Quick solves are repeated, on both sides, and the best time counts.
REPEAT_BELOW_SECONDS = 0.5
REPETITIONS = 3
# cotree's reading and checking do not count against the limit.
ALLOWANCE_SECONDS = 30.0
# CGAL sums floats where cotree rounds each length to ten digits.
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Timing:
    """One tool's outcome. After a timeout, `seconds` is the limit."""

    name: str
    seconds: float = math.nan
    timed_out: bool = False
    error: str = ""
    sampled: int = 0
    value: float | None = None
    values: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Row:
    case: Case
    ours: Timing
    theirs: Timing

    @property
    def answers(self) -> str:
        ours, theirs = self.ours, self.theirs
        if ours.error or theirs.error:
            return f"FAILED: {ours.error or theirs.error}"
        if ours.timed_out or theirs.timed_out:
            return "not compared: timeout"
        if theirs.values:
            same = all(agree(ours.values.get(vertex), value) for vertex, value in theirs.values.items())
            return f"agree on {len(theirs.values)} vertices" if same else "DIFFER"
        if theirs.sampled:
            return "not compared: sampled"
        return "agree" if agree(ours.value, theirs.value) else f"DIFFER: {ours.value} and {theirs.value}"

    @property
    def is_fault(self) -> bool:
        return self.answers.startswith(("FAILED", "DIFFER"))


def agree(ours: float | None, theirs: float | None) -> bool:
    if ours is None or theirs is None or (isinstance(ours, int) and isinstance(theirs, int)):
        return ours == theirs
    return math.isclose(ours, theirs, rel_tol=TOLERANCE)


def best(run: Callable[[], Timing]) -> Timing:
    timings = [run()]
    while len(timings) < REPETITIONS and all(timing.seconds < REPEAT_BELOW_SECONDS for timing in timings):
        timings.append(run())
    return min(timings, key=lambda timing: (not timing.error, timing.seconds))


def complaint(stderr: str, status: int) -> str:
    lines = stderr.strip().splitlines() or [f"exit status {status}"]
    return next((line for line in lines if line.startswith("error")), lines[-1])


@dataclass(frozen=True)
class Bench:
    cotree: Path
    tools: Tools
    limit: float | None

    def run(self, case: Case) -> Iterator[Row]:
        limit = self.limit or case.limit
        with tempfile.TemporaryDirectory(dir=self.tools.folder) as scratch:
            own, shared = self.prepare(case, Path(scratch))
            ours = best(lambda: self.solve(case, own, Path(scratch) / "answer.csv", limit))
            for peer in case.peers:
                row = Row(case, ours, best(lambda: self.ask(peer, case, shared, limit)))  # noqa: B023
                times = f"{ours.name} {ours.seconds:.3g} s, {peer} {row.theirs.seconds:.3g} s"
                print(f"{case.name}: {times}; {row.answers}", file=sys.stderr)
                yield row

    def prepare(self, case: Case, scratch: Path) -> tuple[Path, Path]:
        """The file that cotree reads, which has the embedding, and the one that the peers read."""
        own, shared = case.source, scratch / f"shared.{case.extension}"
        if isinstance(own, str):
            arguments, own = own.split(), scratch / "own.emb"
            output(self.cotree, "generate", *arguments, "--seed", "1", "--out", own)
        # Its warnings only say that the peers' formats hold no embedding.
        converted = subprocess.run([self.cotree, "convert", own, "--out", shared], capture_output=True, text=True)
        if converted.returncode:
            raise OSError(complaint(converted.stderr, converted.returncode))
        return (shared if case.extension == "off" else own), shared

    def solve(self, case: Case, file: Path, answer: Path, limit: float) -> Timing:
        column = {"closeness": "farness", "betweenness": "betweenness"}.get(case.problem)
        command: list[str | Path] = [self.cotree, "solve", case.problem, file, *case.flags, "--json"]
        if column:
            command += ["--out", answer]
        try:
            done = subprocess.run(command, capture_output=True, text=True, timeout=limit + ALLOWANCE_SECONDS)
        except subprocess.TimeoutExpired:
            return Timing("auto", limit, timed_out=True)
        if done.returncode:
            return Timing("auto", error=complaint(done.stderr, done.returncode))
        summary, values = json.loads(done.stdout), {}
        if column:
            # The rows are in the order of the vertices, which DIMACS numbers from 1.
            with answer.open(newline="") as rows:
                values = {str(number): float(row[column]) for number, row in enumerate(csv.DictReader(rows), 1)}
        return Timing(summary["algorithm"], summary["seconds"]["solve"], value=summary["value"], values=values)

    def ask(self, peer: str, case: Case, file: Path, limit: float) -> Timing:
        command = [*self.tools.command(peer), case.problem, file, case.peer_argument]
        environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        with (
            tempfile.TemporaryFile("w+") as stderr,
            subprocess.Popen(command, bufsize=0, stdout=subprocess.PIPE, stderr=stderr, env=environment) as process,
        ):
            assert process.stdout
            process.stdout.readline()
            try:
                stdout, _ = process.communicate(timeout=limit)
            except subprocess.TimeoutExpired:
                process.kill()
                return Timing(peer, limit, timed_out=True)
            if process.returncode:
                stderr.seek(0)
                return Timing(peer, error=complaint(stderr.read(), process.returncode))
        return Timing(peer, **json.loads(stdout))
