"""The table of ratios, as Markdown and as CSV."""

import csv
import math
import os
import platform
from pathlib import Path

from measure import REPEAT_BELOW_SECONDS, REPETITIONS, Row, Timing


def figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def seconds(timing: Timing) -> str:
    if timing.error:
        return ""
    note = f" (extrapolated from {timing.sampled} sources)" if timing.sampled else ""
    return f"{'> ' if timing.timed_out else ''}{figure(timing.seconds)}{note}"


def ratio(row: Row) -> tuple[str, float]:
    """The peer's time over cotree's, and whether that is exact (=), a bound (< or >) or unknown (?)."""
    relation = {(False, False): "=", (False, True): ">", (True, False): "<", (True, True): "?"}
    value = row.theirs.seconds / max(row.ours.seconds, 1e-9)
    sign = "?" if math.isnan(value) or row.ours.error else relation[row.ours.timed_out, row.theirs.timed_out]
    return sign, math.nan if sign == "?" else value


def ratio_text(row: Row) -> str:
    sign, value = ratio(row)
    text = f"{sign.strip('=')} {figure(value)}×".strip()
    return "" if sign == "?" else f"**{text}, a loss**" if value < 1 and sign != ">" else text


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.machine())


def markdown(rows: list[Row], size: str, versions: dict[str, str]) -> str:
    lines = [
        "# cotree beside its peers",
        "",
        f"Size {size}, one thread, on {processor()} with {os.cpu_count()} cores. Times are in seconds and cover only",
        f"the solve; below {REPEAT_BELOW_SECONDS} s they are the best of {REPETITIONS}. The ratio is the peer's time",
        "over cotree's, so above 1 cotree is faster. A timeout shows as a bound.",
        "",
        f"Peers: {', '.join(f'{tool} {version}' for tool, version in versions.items())}.",
        "",
        "| Case | Instance | Algorithm | cotree | Peer | Its time | Ratio | Answers |",
        "|---|---|---|--:|---|--:|--:|---|",
    ]
    for before, row in zip([None, *rows], rows, strict=False):
        ours = [row.case.name, row.case.instance, row.ours.name, seconds(row.ours)]
        cells = [""] * len(ours) if before and before.case == row.case else ours
        cells += [row.theirs.name, seconds(row.theirs), ratio_text(row), row.answers]
        lines.append(f"| {' | '.join(cell.replace('|', '/') for cell in cells)} |")
    return "\n".join(lines)


def write(rows: list[Row], folder: Path, size: str, versions: dict[str, str]) -> str:
    """Writes peers.md and peers.csv into `folder`, and returns the Markdown."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "peers.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        header = "case instance algorithm seconds peer peer_seconds sampled_sources relation ratio answers"
        writer.writerow(header.split())
        for row in rows:
            cells = [row.case.name, row.case.instance, row.ours.name, row.ours.seconds, row.theirs.name]
            cells += [row.theirs.seconds, row.theirs.sampled or "", *ratio(row), row.answers]
            writer.writerow(f"{cell:.4g}".replace("nan", "") if isinstance(cell, float) else cell for cell in cells)
    text = markdown(rows, size, versions)
    (folder / "peers.md").write_text(text + "\n", encoding="utf-8")
    return text
