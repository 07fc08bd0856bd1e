"""How the zone, point and matrix commands grow at ten times the size.

    python benchmarks/growth.py

Topology is timed in this process, without the reading. The rest are whole commands.
"""

import time

import numpy as np
import shapely
from measure import PLOTROOM, WORK, cost_of, report

from plotroom.analysis.inputs import Shapes, Table
from plotroom.analysis.zones import build_zones

POINTS = (
    "ellipse",
    "circles --z a --units m --coefficient 1e-5",
    "mixtures",
    "scatter --variables a,b",
    "thiessen --order 2 --save pairs.csv",
    "grid --z a",
    "group --variables a,b",
)
MATRICES = (
    "map",
    "gradient",
    "smooth",
    "dyads --count 1",
    "neighbourhood after-{}.txt",
    "forecast --weights weights.txt",
)


def topology() -> None:
    seconds = []
    for count in (10_000, 100_000):
        sites = shapely.multipoints(np.random.default_rng(1).random((count, 2)))
        shapes = Shapes(
            shapely.get_parts(shapely.voronoi_polygons(sites)), Table.of({"id": range(count)})
        )
        runs = []
        for _ in range(5):
            start = time.process_time()
            len(build_zones(shapes).chains)
            runs.append(time.process_time() - start)
        seconds.append(np.median(runs))
    report("topology: 100,000 zones to 10,000", seconds[1], seconds[0], 12)


def commands() -> None:
    random, counts, sides = np.random.default_rng(1), (10_000, 100_000), (632, 2000)
    WORK.mkdir(parents=True, exist_ok=True)
    np.savetxt(WORK / "weights.txt", np.full((3, 3), 0.12))
    for count in counts:
        rows = random.uniform(1, 1000, (count, 4))
        np.savetxt(WORK / f"sites-{count}.csv", rows, "%.6f", ",", header="x,y,a,b", comments="")
    for side in sides:
        hills = np.outer(*np.sin(np.linspace((0, 1), (9, 7), side)).T) * 40 + 50
        for name in ("before", "after"):
            np.savetxt(WORK / f"{name}-{side}.txt", hills + random.random((side, side)), "%.2f")
    for group, names, sizes, source in (
        ("points", POINTS, counts, "sites-{}.csv"),
        ("matrix", MATRICES, sides, "before-{}.txt"),
    ):
        for words in names:
            name, *flags = words.split()
            line = " ".join([group, name, source, *flags, "-o growth.png"])
            small, large = (cost_of([PLOTROOM, *line.replace("{}", str(n)).split()]) for n in sizes)
            report(
                f"{group} {name}: ten times the size ({large.megabytes:.0f} MB)",
                large.seconds,
                small.seconds,
                12,
            )


if __name__ == "__main__":
    topology()
    commands()
