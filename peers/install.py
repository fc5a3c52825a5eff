"""Puts the peers into one folder, which the experiments know as $COTREE_PEERS. Nothing needs root.

Each tool gets a folder there with a file `version`. For a C++ library it also holds the program `adapter`.
"""

import re
import subprocess
import sys
from pathlib import Path

ADAPTERS = Path(__file__).resolve().parent / "adapters"
# The package of each tool, and then what its adapter needs.
PYPI = {
    "hpf": ["thinhpf", "numpy"],
    "igraph": ["igraph", "numpy"],
    "networkit": ["networkit", "igraph"],
    "ortools": ["ortools"],
    "pymaxflow": ["PyMaxflow"],
}
DEBIAN = {"cgal": ["libcgal-dev", "libboost-dev"], "lemon": ["liblemon-dev"]}


def output(*command: str | Path, cwd: Path | None = None) -> str:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def install(experiments: str, tools: Path) -> dict[str, str]:
    """Installs the tools that the text of the `experiments` names, unless they are there. Returns their versions."""
    versions = {}
    for tool in sorted(set(re.findall(r"\$COTREE_PEERS/(\w+)/(?:version|adapter)", experiments))):
        folder = tools / tool
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / "version").exists():
            print(f"installing {tool}", file=sys.stderr)
            version = from_pypi(PYPI[tool], tools / "venv") if tool in PYPI else from_debian(DEBIAN[tool], folder)
            (folder / "version").write_text(version)
        if tool in DEBIAN:
            build(next(ADAPTERS.glob(f"{tool}_*.cpp")), folder)
        versions[tool] = (folder / "version").read_text()
    return versions


def from_pypi(packages: list[str], venv: Path) -> str:
    if not (venv / "bin/pip").exists():
        output(sys.executable, "-m", "venv", venv)
    python = venv / "bin/python"
    output(python, "-m", "pip", "install", "--disable-pip-version-check", *packages)
    return output(python, "-c", f"import importlib.metadata as m; print(m.version({packages[0]!r}))")


def from_debian(packages: list[str], folder: Path) -> str:
    if "libboost-dev" in packages:
        # That package only points to the current version's.
        needs = output("apt-cache", "depends", "libboost-dev").split()
        packages = packages + [word for word in needs if word.startswith("libboost1")]
    output("apt-get", "download", *packages, cwd=folder)
    for package in folder.glob("*.deb"):
        output("dpkg-deb", "--extract", package, folder)
    return output("dpkg-deb", "--field", next(folder.glob(f"{packages[0]}_*.deb")), "Version")


def build(source: Path, folder: Path) -> None:
    adapter, usr = folder / "adapter", folder / "usr"
    edited = max(file.stat().st_mtime for file in (source, ADAPTERS / "result_line.hpp"))
    if not adapter.exists() or adapter.stat().st_mtime < edited:
        print(f"building the adapter for {folder.name}", file=sys.stderr)
        flags = ["-std=c++17", "-O3", "-DNDEBUG", "-DCGAL_DISABLE_GMP"]
        output("g++", *flags, "-isystem", usr / "include", source, *usr.glob("lib/**/liblemon.a"), "-o", adapter)
