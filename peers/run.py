#!/usr/bin/env python3
"""Runs the experiments that set other tools beside cotree, and gathers their ratios in one table."""

import argparse
import fnmatch
import os
import shutil
import subprocess
import sys
from pathlib import Path

sys.dont_write_bytecode = True

import table  # noqa: E402
from cases import HERE, cases, narrowed, source  # noqa: E402
from gather import gather  # noqa: E402
from install import ADAPTERS, install  # noqa: E402

ROOT = HERE.parent


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", metavar="CASE", help="part of a case's name, with * and ? [all]")
    parser.add_argument("--size", choices=["small", "full"], default="full", help="small is for trying it [full]")
    parser.add_argument("--limit", type=float, metavar="SECONDS", help="for one run [30; 240 for centrality]")
    parser.add_argument("--cotree", type=Path, default=ROOT / "target/release/cotree", help="a release build")
    parser.add_argument("--out", type=Path, default=ROOT / "results/peers", help="the folder for the results")
    parser.add_argument("--tools", type=Path, default=ROOT / "target/peers", help="the folder for the peers")
    parser.add_argument("--list", action="store_true", help="name the cases, and run nothing")
    parser.add_argument("--install", action="store_true", help="install the peers, and run nothing")
    return parser.parse_args()


def main() -> int:
    options = arguments()
    if data := os.environ.get("COTREE_DATA"):
        # cotree would start a relative path at the experiment's folder.
        os.environ["COTREE_DATA"] = os.path.abspath(data)
    scale = "quick" if options.size == "small" else "full"
    chosen = cases(scale)
    patterns = [f"*{pattern}*" for pattern in options.patterns or [""]]
    for pattern in patterns:
        if not fnmatch.filter([case.name for case in chosen], pattern):
            print(f"error: no case matches {pattern[1:-1]!r}; --list names them", file=sys.stderr)
            return 2
    chosen = [case for case in chosen if any(fnmatch.fnmatch(case.name, pattern) for pattern in patterns)]
    if options.list:
        print("\n".join(f"{case.name:34}{case.instance}" for case in chosen))
        return 0
    if not options.install and not options.cotree.is_file():
        print(f"error: there is no {options.cotree}; run cargo build --release -p cotree", file=sys.stderr)
        return 2

    experiments = dict.fromkeys(case.experiment for case in chosen)
    cotree, tools, folder = options.cotree.resolve(), options.tools.resolve(), options.out.resolve() / scale
    versions = install("".join(map(source, experiments)), tools)
    if options.install:
        return 0
    os.environ.update(COTREE_PEERS=str(tools), OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    shutil.copytree(ADAPTERS, folder / ADAPTERS.name, dirs_exist_ok=True)
    failed = False
    for name in experiments:
        file = folder / f"{name}.toml"
        file.write_text(narrowed(name, scale, chosen, options.limit), encoding="utf-8")
        command = [cotree, "run", file, "--scale", scale, "--stale", "redo", "--out", folder / name]
        status = subprocess.run(command, stdout=sys.stderr).returncode
        if status not in (0, 1):
            return 2 if status == 2 else 1
        failed |= status == 1
    rows = [row for case in chosen for row in gather(case, folder / case.experiment, cotree)]
    print(table.write(rows, options.out, options.size, versions, folder / chosen[0].experiment))
    return int(failed or any(row.answers.startswith(("FAILED", "DIFFER")) for row in rows))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
