"""What is compared: problems, instances and peers."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Case:
    name: str
    problem: str
    # A real file, or the arguments of `cotree generate`.
    source: Path | str
    # The format in which every tool gets the instance.
    extension: str
    peers: tuple[str, ...]
    flags: tuple[str, ...] = ()
    # What the peers are told besides the problem and the file.
    peer_argument: str = ""
    limit: float = 30.0

    @property
    def instance(self) -> str:
        return self.source.name if isinstance(self.source, Path) else f"generated: {self.source}"


def cases(small: bool, data: Path | None) -> list[Case]:
    """All cases. Real files come from `data`; where one is missing, a generated instance stands in."""

    def real(name: str, stand_in: str) -> Path | str:
        return data / name if data and not small and (data / name).is_file() else stand_in

    found = []
    peers: tuple[str, ...]
    flags: tuple[str, ...]
    side = 64 if small else 1024
    for capacities, weights in (("funnel", "funnel"), ("uniform", "asymmetric")):
        for shape, topology in (("torus", "torus"), ("grid", "plane")):
            source = f"grid topology={topology} vertices={side * side} weights={weights} max_weight=1000"
            peers = ("ortools", "pymaxflow", "lemon-preflow")
            found.append(Case(f"max-flow-{shape}-{capacities}", "max-flow", source, "max", peers))
            if (shape, capacities) == ("grid", "funnel"):
                flags = ("--algorithm", "planar-link-cut")
                found.append(Case("max-flow-grid-funnel-planar", "max-flow", source, "max", peers[:1], flags))

    side = 32 if small else 256
    for shape, family in (("torus", "torus"), ("grid", "grid")):
        source = f"{family} vertices={side * side} weights=asymmetric max_weight=1000 demands={side}"
        peers = ("ortools", "lemon-simplex", "lemon-scaling")
        found.append(Case(f"min-cost-flow-{shape}", "min-cost-flow", source, "min", peers))

    for file, genus, vertices in (("double-torus.obj", 2, 3070), ("3holes.off", 3, 3596), ("fertility.off", 4, 4494)):
        mesh = real(f"meshes/{file}", f"surface genus={genus} vertices={vertices // 10 if small else vertices}")
        for weights in ("euclidean", "unit"):
            name, flags = f"cycle-{Path(file).stem}-{weights}", ("--weights", weights)
            found.append(Case(name, "non-contractible-cycle", mesh, "off", ("cgal",), flags, weights))

    peers, threads = ("igraph", "networkit"), ("--threads", "1")
    for city, vertices in (("rome", 234_496), ("moscow", 411_992)):
        roads = real(f"roads/{city}.gr.gz", f"roads vertices={vertices // 100 if small else vertices}")
        for problem, flags in (("closeness", threads), ("betweenness", (*threads, "--ties", "break"))):
            found.append(Case(f"{problem}-{city}", problem, roads, "gr", peers, flags, "sampled", 240.0))
    # Sampled sources give no betweenness to compare, so one network is small enough for all of them.
    town = f"roads vertices={500 if small else 4000}"
    found.append(Case("betweenness-town-split", "betweenness", town, "gr", peers, threads, "all"))
    return found
