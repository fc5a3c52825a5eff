"""The cases. Each is an `[[instances]]` table of an experiment here, and is named in the comment of that line."""

import os
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
EXPERIMENTS = ["max-flow", "min-cost-flow", "cycle-euclidean", "cycle-unit", "closeness", "betweenness", "town"]
# cotree's algorithm, where it is not `auto`.
OURS = {"max-flow-grid-funnel-planar": "planar-link-cut"}
TABLE = re.compile(r"^\[\[instances\]\] # (.+)\n((?:.+\n)+)\n", re.MULTILINE)


@dataclass(frozen=True)
class Case:
    name: str
    experiment: str
    # The body of its table.
    text: str

    @property
    def keys(self) -> dict[str, Any]:
        return {key: value for key, value in tomllib.loads(self.text).items() if key != "scale"}

    @property
    def ours(self) -> str:
        return OURS.get(self.name, "auto")

    @property
    def file(self) -> Path | None:
        return Path(os.path.expandvars(self.keys["files"][0])) if "files" in self.keys else None

    @property
    def family(self) -> list[str]:
        """The arguments of `cotree generate`."""
        return [value if key == "family" else f"{key}={value}" for key, value in self.keys.items()]

    @property
    def instance(self) -> str:
        return self.file.name if self.file else f"generated: {' '.join(self.family)}"

    def has(self, run: dict[str, str]) -> bool:
        """Whether this row of runs.csv is on the case's instance."""
        if self.file:
            return run.get("file") == self.file.name
        return all(run.get("size" if key == "vertices" else key) == str(value) for key, value in self.keys.items())


def source(experiment: str) -> str:
    return (HERE / f"{experiment}.toml").read_text(encoding="utf-8")


def cases(scale: str) -> list[Case]:
    """Each case has its first table that is at hand, so a generated instance stands in for a missing file."""
    found: dict[str, Case] = {}
    for experiment in EXPERIMENTS:
        for names, text in TABLE.findall(source(experiment)):
            for case in (Case(name, experiment, text) for name in names.split()):
                if tomllib.loads(text)["scale"] == scale and (not case.file or case.file.is_file()):
                    found.setdefault(case.name, case)
    return list(found.values())


def narrowed(experiment: str, scale: str, chosen: list[Case], limit: float | None) -> str:
    """The experiment with only the `chosen` cases at this scale, and with `limit` as its timeout."""
    kept = {case.text for case in chosen}
    text = TABLE.sub(lambda it: it[0] * (it[2] in kept or tomllib.loads(it[2])["scale"] != scale), source(experiment))
    return re.sub(r"(?m)^timeout = .*", f"timeout = {limit}", text) if limit else text
