#!/usr/bin/env python3
"""Fills the README and the manual with figures from reports/published.

Usage: reports/cite.py [--check]

A page marks each such place as `<!--KIND WORDS-->text<!--end-->`, and the text is ours to replace.

    <!--claims EXPERIMENT/CLAIM ...-->        the verdict on each claim, with its evidence and a link
    <!--estimate EXPERIMENT/CLAIM-->          the estimate with its interval
    <!--inverse EXPERIMENT/CLAIM-->           the same for 1 over a ratio
    <!--median EXPERIMENT Y KEY=VALUE ...-->  the median of a column, or of a quotient A/B, over the runs that match
    <!--tally all-->                          the number of claims with each verdict
    <!--peer CASE PEER-->                     a ratio of peers.csv

A mark must not start a line, where Markdown would take it for a block of HTML.
With --check it changes nothing, and fails if a page has drifted.
"""

import csv
import math
import os
import re
import statistics
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PUBLISHED = ROOT / "reports" / "published"
PLACE = re.compile(r"<!--(claims|estimate|inverse|median|tally|peer) ([^>]*)-->(?:(?!<!--).)*<!--end-->")

Row = dict[str, str]


def rows(file: Path, wanted: Row) -> list[Row]:
    """The rows of a published table that have these cells, of which there must be one."""
    if file.exists():
        with file.open(encoding="utf-8", newline="") as table:
            if found := [row for row in csv.DictReader(table) if wanted.items() <= row.items()]:
                return found
    raise LookupError(f"{file.relative_to(ROOT)} has no row {' '.join(wanted.values())}")


def claim(name: str) -> Row:
    experiment, _, own = name.partition("/")
    return rows(PUBLISHED / experiment / "claims.csv", {"name": own})[0]


def number(value: float, digits: int) -> str:
    """`value` to so many significant digits, without an exponent."""
    if value == 0 or math.isinf(value):
        return {0: "0", math.inf: "∞", -math.inf: "-∞"}[value]
    places = digits - 1 - math.floor(math.log10(abs(value)))
    return f"{round(value, places):,.{max(places, 0)}f}"


def interval(values: list[float], digits: int) -> str:
    """An estimate, and the ends of its interval if those follow."""
    estimate, *ends = (number(value, digits) for value in values)
    return f"{estimate} [{', '.join(ends)}]" if ends else estimate


def estimate(row: Row, is_inverse: bool = False) -> str:
    if row["kind"] in ("bound", "regret"):
        return f"{float(row['estimate']):.3g}"
    values = [float(row["estimate"])]
    if row["interval"]:
        values += [float(row["low"] or "-inf"), float(row["high"] or "inf")]
    qualifier = row["estimate_is"]
    if is_inverse:
        values = [1 / value if value > 0 else math.inf for value in values[:1] + values[:0:-1]]
        qualifier = {"at least": "at most", "at most": "at least"}.get(qualifier, qualifier)
    if row["kind"] == "slope":
        first, *ends = (f"{value:.2f}" for value in values)
        return f"{qualifier} {first} [{', '.join(ends)}]".strip().removesuffix(" []")
    return f"{qualifier} {interval(values, 3 if 1 <= values[0] < 2 else 2)}".strip()


def verdict(name: str, page: Path) -> str:
    row = claim(name)
    link = f"{os.path.relpath(PUBLISHED / 'README.md', page.parent)}#{name.partition('/')[0]}"
    word = row["verdict"].capitalize() if row["verdict"] == "holds" else f"**{row['verdict'].capitalize()}**"
    text = re.sub(r"^(Holiest|EK|Thesis|CCE|CEN) [^:]*: ", "", row["text"])
    if not row["estimate"]:
        return f"[{word}]({link}): {text}."
    kind = row["kind"] if row["kind"] in ("slope", "ratio") else "worst"
    limits = [f"{sign} {float(row[key]):g}" for key, sign in (("at_least", "≥"), ("at_most", "≤")) if row[key]]
    evidence = f"{kind} {estimate(row)} on {row['inputs']} inputs, claimed {' and '.join(limits)}"
    return f"{text[0].upper()}{text[1:]}. [{word}]({link}): {evidence}."


def peer(case: str, name: str) -> str:
    row = rows(PUBLISHED / "peers.csv", {"case": case, "peer": name})[0]
    values = [float(row[key]) for key in ("ratio", "ratio_low", "ratio_high") if row[key]]
    return f"{row['relation'].strip('=')} {interval(values, 2)}".strip()


def median(experiment: str, columns: str, *conditions: str) -> str:
    runs = rows(PUBLISHED / experiment / "runs.csv", dict(condition.split("=") for condition in conditions))
    if any(run["status"] != "ok" for run in runs):
        raise LookupError(f"{experiment} has failed runs with {' '.join(conditions)}")
    above, _, below = columns.partition("/")
    value = statistics.median(float(run[above]) / (float(run[below]) if below else 1) for run in runs)
    return f"{value:.0f}" if value.is_integer() and value < 100 else number(value, 2)


def tally() -> str:
    counts = Counter(row["verdict"] for file in PUBLISHED.glob("*/claims.csv") for row in rows(file, {}))
    undecided = counts.total() - counts["holds"] - counts["fails"]
    return f"Of {counts.total()} claims, {counts['holds']} hold, {counts['fails']} fail and {undecided} are undecided."


def filled(page: Path) -> str:
    def fill(place: re.Match[str]) -> str:
        kind, words = place[1], place[2].split()
        if kind == "claims":
            text = "<br>".join(verdict(name, page) for name in words)
        elif kind == "median":
            text = median(*words)
        elif kind == "tally":
            text = tally()
        else:
            text = peer(*words) if kind == "peer" else estimate(claim(*words), kind == "inverse")
        return f"<!--{kind} {place[2]}-->{text}<!--end-->"

    text = page.read_text(encoding="utf-8")
    for count, line in enumerate(text.splitlines(), 1):
        if "<!--" in PLACE.sub("", line) or line.lstrip().startswith("<!--"):
            raise LookupError(f"line {count} has a mark that is misspelt, is not closed in the line, or starts it")
    return PLACE.sub(fill, text)


def main(only_checks: bool) -> None:
    drifted = []
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        try:
            text = filled(page)
        except LookupError as error:
            sys.exit(f"error: {page.relative_to(ROOT)}: {error}")
        if text != page.read_text(encoding="utf-8"):
            drifted.append(str(page.relative_to(ROOT)))
            if not only_checks:
                page.write_text(text, encoding="utf-8")
    if drifted and only_checks:
        sys.exit(f"error: {', '.join(drifted)} and reports/published disagree; run reports/cite.py")
    print(f"rewrote {', '.join(drifted)}" if drifted else "the manual agrees with reports/published")


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--check"]):
        sys.exit(__doc__)
    main(only_checks=len(sys.argv) > 1)
