"""Writes the gathered rows as Markdown and as CSV."""

import csv
import json
from pathlib import Path

from gather import Estimate, Row

COLUMNS = "case instance algorithm seconds peer peer_seconds sampled_sources relation ratio answers"
# The further columns, with their names in a figure's data. There a loss is the peer's.
SPREAD = {
    "inputs": "inputs",
    "ratio_low": "ratio_low",
    "ratio_high": "ratio_high",
    "ratio_interval": "ratio_interval",
    "cotree_wins": "losses",
    "cotree_losses": "wins",
}
HEAD = """# cotree beside its peers

Size {size}, one thread, on {cpu} with {cores} cores. Times are in seconds, cover only the solve, and are medians over
the inputs. The ratio is the median of the peer's time over cotree's on the same input, so above 1 cotree is faster.
On six inputs its 95% interval runs from the least ratio to the greatest, and it is undecided if that includes 1.
One input gives no interval. A timeout shows as a bound.

Peers: {peers}.

| Case | Instance | Algorithm | cotree | Peer | Its time | Ratio | Interval | Inputs | Answers |
|---|---|---|--:|---|--:|--:|--:|--:|---|
"""


def figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def shown(estimate: Estimate, unit: str = "") -> str:
    return "" if estimate.relation == "?" else f"{estimate.relation} {figure(estimate.value)}{unit}".lstrip("= ")


def ratio_cells(row: Row) -> list[str]:
    """The ratio with its verdict, and its interval."""
    ratio = shown(row.ratio, "×")
    if not ratio:
        return ["", ""]
    low, high = (float(row.spread.get(end) or "inf") for end in ("ratio_low", "ratio_high"))
    if low <= 1 <= high:
        ratio += ", undecided"
    elif row.ratio.value < 1 and row.ratio.relation != ">":
        ratio = f"**{ratio}, a loss**"
    return [ratio, f"{figure(low)} to {figure(high)}".replace("inf", "∞") if row.spread.get("ratio_low") else ""]


def markdown(row: Row, is_first: bool) -> str:
    note = f" (extrapolated from {row.sampled_sources} sources)" if row.sampled_sources else ""
    cells = [row.case.name, row.case.instance] if is_first else ["", ""]
    cells += [row.algorithm, shown(row.seconds), row.peer, shown(row.peer_seconds) + note, *ratio_cells(row)]
    cells += [row.spread.get("inputs", ""), row.answers]
    return f"| {' | '.join(cell.replace('|', '/') for cell in cells)} |"


def write(rows: list[Row], folder: Path, size: str, versions: dict[str, str], results: Path) -> str:
    """Writes peers.md and peers.csv into `folder`, and returns the Markdown. The `results` tell the machine."""
    with (folder / "peers.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*COLUMNS.split(), *SPREAD])
        for row in rows:
            cells = [row.case.name, row.case.instance, row.algorithm, row.seconds.value, row.peer]
            cells += [row.peer_seconds.value, row.sampled_sources, row.ratio.relation, row.ratio.value, row.answers]
            for name in SPREAD.values():
                cell = row.spread.get(name, "")
                cells.append(float(cell) if cell and name in ("ratio_low", "ratio_high") else cell)
            writer.writerow(f"{cell:.4g}".replace("nan", "") if isinstance(cell, float) else cell for cell in cells)
    machine = json.loads((results / "manifest.json").read_bytes())["machines"][-1]
    text = HEAD.format(**machine, size=size, peers=", ".join(map(" ".join, versions.items())))
    text += "\n".join(markdown(row, not place or rows[place - 1].case != row.case) for place, row in enumerate(rows))
    (folder / "peers.md").write_text(text + "\n", encoding="utf-8")
    return text
