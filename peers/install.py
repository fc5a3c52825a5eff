"""Puts the peers into one folder. Nothing on the system changes, and nothing needs root."""

import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
# The C++ drivers, by the first word of their peers' names.
DRIVERS = {"cgal": "cgal_cycle", "lemon": "lemon_flow"}
# The library of each driver, and then what its headers need.
DEBIAN = {"cgal": ["libcgal-dev", "libboost-dev"], "lemon": ["liblemon-dev"]}


def output(*command: str | Path, cwd: Path | None = None) -> str:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def tool_of(peer: str) -> str:
    return peer.split("-")[0]


def is_stale(product: Path, source: Path) -> bool:
    return not product.exists() or product.stat().st_mtime < source.stat().st_mtime


@dataclass(frozen=True)
class Tools:
    folder: Path

    @property
    def python(self) -> Path:
        return self.folder / "venv/bin/python"

    def command(self, peer: str) -> list[str | Path]:
        """What starts `peer`. The problem, the file and one more argument follow."""
        driver = DRIVERS.get(tool_of(peer))
        return [self.folder / driver, peer] if driver else [self.python, "-B", HERE / "solvers.py", peer]

    def install(self, peers: list[str]) -> None:
        """Installs what `peers` need, unless it is there."""
        self.folder.mkdir(parents=True, exist_ok=True)
        tools = {tool_of(peer) for peer in peers}
        requirements, installed = HERE / "requirements.txt", self.folder / "venv/requirements.txt"
        if tools - DRIVERS.keys() and is_stale(installed, requirements):
            print("installing the Python peers", file=sys.stderr)
            output(sys.executable, "-m", "venv", self.folder / "venv")
            output(self.python, "-m", "pip", "install", "--no-compile", "--requirement", requirements)
            shutil.copyfile(requirements, installed)
        for tool in sorted(tools & DRIVERS.keys()):
            source, driver = HERE / f"{DRIVERS[tool]}.cpp", self.folder / DRIVERS[tool]
            if is_stale(driver, source) or is_stale(driver, HERE / "driver.hpp"):
                print(f"building the driver for {tool}", file=sys.stderr)
                usr = self.unpack(tool) / "usr"
                libraries = sorted(usr.glob("lib/**/liblemon.a"))
                flags = ["-std=c++17", "-O3", "-DNDEBUG", "-DCGAL_DISABLE_GMP"]
                output("g++", *flags, "-isystem", usr / "include", source, *libraries, "-o", driver)

    def unpack(self, tool: str) -> Path:
        """Downloads Debian's packages for `tool`, and returns the folder that they are unpacked in."""
        folder = self.folder / tool
        if not (folder / "version").exists():
            folder.mkdir(exist_ok=True)
            packages = list(DEBIAN[tool])
            if "libboost-dev" in packages:
                # That package only points to the current version's.
                needs = output("apt-cache", "depends", "libboost-dev").split()
                packages += [word for word in needs if word.startswith("libboost1")]
            output("apt-get", "download", *packages, cwd=folder)
            for package in folder.glob("*.deb"):
                output("dpkg-deb", "--extract", package, folder)
            library = next(folder.glob(f"{packages[0]}_*.deb"))
            (folder / "version").write_text(output("dpkg-deb", "--field", library, "Version"))
        return folder

    def versions(self, peers: list[str]) -> dict[str, str]:
        def version(tool: str) -> str:
            if tool in DRIVERS:
                return (self.folder / tool / "version").read_text()
            return output(self.python, "-c", f"import importlib.metadata as m; print(m.version({tool!r}))")

        return {tool: version(tool) for tool in sorted(map(tool_of, peers))}
