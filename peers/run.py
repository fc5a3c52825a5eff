#!/usr/bin/env python3
"""Runs other tools beside cotree on the same instances, and writes one table of ratios."""

import argparse
import fnmatch
import os
import subprocess
import sys
from pathlib import Path

sys.dont_write_bytecode = True

import table  # noqa: E402
from cases import cases  # noqa: E402
from install import ROOT, Tools  # noqa: E402
from measure import Bench  # noqa: E402


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", metavar="CASE", help="part of a case's name, with * and ? [all]")
    parser.add_argument("--size", choices=["small", "full"], default="full", help="small is for trying it [full]")
    parser.add_argument("--limit", type=float, metavar="SECONDS", help="for one solve [30; 240 for centrality]")
    parser.add_argument("--cotree", type=Path, default=ROOT / "target/release/cotree", help="a release build")
    parser.add_argument("--out", type=Path, default=ROOT / "results/peers", help="the folder for the table")
    parser.add_argument("--tools", type=Path, default=ROOT / "target/peers", help="the folder for the peers")
    parser.add_argument("--list", action="store_true", help="name the cases, and run nothing")
    parser.add_argument("--install", action="store_true", help="install the peers, and run nothing")
    return parser.parse_args()


def main() -> int:
    options = arguments()
    data = os.environ.get("COTREE_DATA")
    chosen = cases(options.size == "small", Path(data) if data else None)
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

    tools = Tools(options.tools.resolve())
    peers = sorted({peer for case in chosen for peer in case.peers})
    tools.install(peers)
    if options.install:
        return 0
    bench = Bench(options.cotree.resolve(), tools, options.limit)
    rows = [row for case in chosen for row in bench.run(case)]
    print(table.write(rows, options.out, options.size, tools.versions(peers)))
    return int(any(row.is_fault for row in rows))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")
