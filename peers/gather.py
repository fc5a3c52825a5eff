"""Reads a case's times, ratios and verdicts from cotree's report."""

import csv
import functools
import json
import math
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from cases import OURS, Case
from install import output

Line = dict[str, str]


@dataclass(frozen=True)
class Estimate:
    """A number of a report, and whether it is exact (=), a bound (< or >) or unknown (?)."""

    relation: str
    value: float

    @staticmethod
    def of(line: Line, name: str) -> "Estimate":
        columns = {"=": name, ">": f"{name}_at_least", "<": f"{name}_at_most"}
        return next((Estimate(sign, float(line[it])) for sign, it in columns.items() if line.get(it)), UNKNOWN)


UNKNOWN = Estimate("?", math.nan)


@dataclass(frozen=True)
class Row:
    case: Case
    algorithm: str
    seconds: Estimate
    peer: str
    peer_seconds: Estimate
    sampled_sources: str
    ratio: Estimate
    answers: str
    # The ratio's line of the figure, with its interval.
    spread: Line


def read(file: Path) -> list[Line]:
    with file.open(newline="", encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def gather(case: Case, folder: Path, cotree: Path) -> Iterator[Row]:
    """A row for each peer that ran on the case."""
    figure = folder / "figures" / ("ratios.csv" if case.ours == "auto" else f"ratios-{case.ours}.csv")
    if not (folder / "index.html").exists():
        raise OSError(f"{folder} has no report, as under a cotree that was built without figures")
    runs: dict[str, list[Line]] = {}
    for run in filter(case.has, read(folder / "runs.csv")):
        runs.setdefault(run["algorithm"], []).append(run)
    ours = runs[case.ours]

    def find(file: Path, column: str, name: str) -> Line:
        lines = read(file) if file.exists() else []
        here = (line for line in lines if line["instance"] == ours[0]["instance"])
        return next((line for line in here if line[column] == name), {})

    for peer, theirs in runs.items():
        if peer == "auto" or peer in OURS.values():
            continue
        # A peer that has fewer inputs has only the first, and stands beside cotree's time on that.
        samples = {run["sample"] for run in theirs}
        beside = [run for run in ours if run["sample"] in samples]
        own = find(folder / "summary.csv", "algorithm", case.ours) if beside == ours else beside[0]
        seconds = Estimate.of({"seconds_at_least": own.get("seconds_above", ""), **own}, "seconds")
        peer_seconds = Estimate.of(find(folder / "summary.csv", "algorithm", peer), "seconds")
        spread = find(figure, "series", peer)
        ratio = UNKNOWN if seconds.relation == peer_seconds.relation == ">" else Estimate.of(spread, "ratio")
        algorithm = " or ".join(sorted({run["chosen"] for run in beside if run["chosen"]})) or case.ours
        sampled, verdict = theirs[0].get("fact_extrapolated_from", ""), answers(case, beside, theirs, cotree)
        yield Row(case, algorithm, seconds, peer, peer_seconds, sampled, ratio, verdict, spread)


def answers(case: Case, ours: list[Line], theirs: list[Line], cotree: Path) -> str:
    """What cotree's checks made of the two sides' answers."""
    for run in ours + theirs:
        if run["status"] not in ("ok", "timeout"):
            return f"{'DIFFER' if run['status'] == 'wrong' else 'FAILED'}: {run['reason']}"
    solved = {run["sample"] for run in ours if run["status"] == "ok"}
    both = [run for run in theirs if run["status"] == "ok" and run["sample"] in solved]
    if not both:
        return "not compared: timeout"
    run = both[0]
    if not run.get("fact_extrapolated_from"):
        return f"agree on {run['vertices']} vertices" if run["verified"] == "true" else "agree"
    # An answer for `{output}` must cover every vertex, so a sample of farness comes as a fact.
    if not (sample := json.loads(run["fact_at_sources"])):
        return "not compared: sampled"
    own = farness(case, run["instance_seed"], cotree)
    same = all(math.isclose(own[int(vertex) - 1], value, rel_tol=1e-6) for vertex, value in sample.items())
    return f"agree on {len(sample)} vertices" if same else "DIFFER"


@functools.cache
def farness(case: Case, seed: str, cotree: Path) -> list[float]:
    with tempfile.TemporaryDirectory() as scratch:
        file, answer = case.file or Path(scratch, "roads.emb"), Path(scratch, "answer.csv")
        if not case.file:
            output(cotree, "generate", *case.family, "--seed", seed, "--out", file)
        output(cotree, "solve", "closeness", file, "--out", answer)
        return [float(line["farness"]) for line in read(answer)]
