#!/usr/bin/env python3
"""Copies finished result folders into reports/published, and writes the page that shows their figures.

Usage: reports/publish.py RESULTS

Inputs stay behind, since they have licences of their own. So do the PDF, PNG and HTML forms and the summary, which
are large, and which `cotree report` makes again from the records. Traces are kept only for the first sample, and
only if a figure shows any. Records are gzipped.
"""

import csv
import gzip
import json
import os
import shutil
import sys
from pathlib import Path

PUBLISHED = Path(__file__).resolve().parent / "published"
KEPT = ["records/*.jsonl", "records/*.jsonl.gz", "runs.csv", "claims.csv", "figures/*.svg", "figures/*.csv"]
TOPICS = PUBLISHED.parents[1] / "experiments" / "topics.txt"
MOST_BYTES = 15_000_000
HEAD = """# Published figures

The bundled experiments at full scale, as `make figures SCALE=full publish` leaves them: all from one build, one run at
a time. [Findings](../../docs/findings.md) tells what they show, and [The papers](../../docs/papers.md) maps theorems to
them. [Reports](../../docs/reports.md) explains the marks, and [Claims](../../docs/claims.md) the verdicts.

Each folder holds the records, the figures with their data, and a manifest with the build, the machine and the
experiment. `cotree reproduce FOLDER` repeats it, and finds [real inputs](../../docs/data.md), which are not published,
by their hashes.
"""


def verdicts(file: Path) -> list[str]:
    """The table of a folder's claims, if it has any."""
    if not file.exists():
        return []
    lines = ["| Claim | Verdict | Estimate | Interval | Limits |", "|---|---|--:|---|---|"]
    with file.open(encoding="utf-8", newline="") as rows:
        for row in csv.DictReader(rows):
            estimate, low, high = (f"{float(row[key]):.3g}" if row[key] else "" for key in ("estimate", "low", "high"))
            interval = f"{low or '-∞'} to {high or '∞'}, {row['interval']}" if row["interval"] else ""
            limits = " and ".join(f"{key.replace('_', ' ')} {row[key]}" for key in ("at_least", "at_most") if row[key])
            result = f"{row['kind']} {row['estimate_is']} {estimate}" if estimate else ""
            lines.append(f"| {row['text'] or row['name']} | {row['verdict']} | {result} | {interval} | {limits} |")
    return ["\n".join(lines)]


def thin(folder: Path, has_traces: bool) -> None:
    """Drops the records that the plan has outgrown and the traces that are not kept, and gzips the rest."""
    with (folder / "runs.csv").open(encoding="utf-8", newline="") as rows:
        samples = {row["run_id"]: row["sample"] for row in csv.DictReader(rows)}
    for file in sorted(folder.glob("records/*.jsonl")):
        kept = []
        for line in file.read_text(encoding="utf-8").splitlines():
            record = json.loads(line)
            sample = samples.get(record["run_id"])
            if not (has_traces and sample == "0") and (record.get("answer") or {}).pop("traces", None):
                line = json.dumps(record, separators=(",", ":"), ensure_ascii=False)
            if sample is not None:
                kept.append(line + "\n")
        file.with_suffix(".jsonl.gz").write_bytes(gzip.compress("".join(kept).encode(), mtime=0))
        file.unlink()


def copy(source: Path) -> str:
    """Publishes one result folder, and returns its section of the page."""
    target = PUBLISHED / source.name
    for file in (file for pattern in KEPT for file in source.glob(pattern)):
        destination = target / file.relative_to(source)
        destination.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, destination)
    text = (source / "manifest.json").read_text(encoding="utf-8")
    if data := os.environ.get("COTREE_DATA"):
        for folder in (Path(data).resolve(), Path(data)):
            text = text.replace(f'"from": "{folder}/', '"from": "$COTREE_DATA/')
    (target / "manifest.json").write_text(text, encoding="utf-8")

    experiment, name = json.loads(text)["experiment"], source.name
    thin(target, any(figure["kind"] == "trace" for figure in experiment["figures"]))
    links = f"[Experiment](../../experiments/{name}.toml) · [runs]({name}/runs.csv) · [manifest]({name}/manifest.json)"
    parts = [f"### {name}", f"**{experiment['title']}**", experiment["description"], links]
    parts += verdicts(target / "claims.csv")
    for figure in experiment["figures"]:
        stem = f"{name}/figures/{figure['name']}"
        parts += [f"![{figure.get('title', figure['name'])}]({stem}.svg)", f"{figure['caption']} [Data]({stem}.csv)"]
    return "\n\n".join(parts)


def topics() -> dict[str, list[str]]:
    """The experiments by topic, in the order in which to read them."""
    sections = [section.split("\n", 1) for section in TOPICS.read_text(encoding="utf-8").split("# ")[1:]]
    return {topic: members.split() for topic, members in sections}


def check(folders: list[Path]) -> None:
    """Exits unless all were run at full scale, and by one build."""
    builds = set()
    for folder in folders:
        manifest, runs = folder / "manifest.json", folder / "runs.csv"
        if not runs.exists() or json.loads(manifest.read_bytes())["experiment"]["scale"] != "full":
            sys.exit(f"error: {folder} holds no results at full scale; set COTREE_DATA and run make figures SCALE=full")
        with runs.open(encoding="utf-8", newline="") as rows:
            builds |= {row["build"] for row in csv.DictReader(rows)}
    if len(builds) > 1:
        sys.exit(f"error: the runs are from {len(builds)} builds; run make figures SCALE=full")


def main(results: Path) -> None:
    folders = [results / name for names in topics().values() for name in names]
    check(folders)
    for manifest in list(PUBLISHED.glob("*/manifest.json")):
        shutil.rmtree(manifest.parent)
    contents, sections = ["| Topic | Experiments |", "|---|---|"], []
    for topic, names in topics().items():
        contents.append(f"| {topic} | {' · '.join(f'[{name}](#{name})' for name in names)} |")
        sections += [f"## {topic}", *(copy(results / name) for name in names)]
    page = "\n\n".join([HEAD.strip(), "\n".join(contents), *sections])
    (PUBLISHED / "README.md").write_text(page + "\n", encoding="utf-8")
    size = sum(file.stat().st_size for file in PUBLISHED.rglob("*") if file.is_file())
    print(f"published {len(folders)} experiments in {size / 1e6:.1f} MB")
    if size > MOST_BYTES:
        sys.exit(f"error: that is more than {MOST_BYTES / 1e6:.0f} MB")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
