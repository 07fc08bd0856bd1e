"""Kriging beside gstat, and how gridding grows with the points.

    python benchmarks/terrain.py

For kriging only the estimation is timed, on both sides. Growth is that of the whole command.
"""

import os
import subprocess
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from measure import PLOTROOM, WORK, cost_of, peer, report

from plotroom.analysis.terrain import Kriging, Survey, Variogram, interpolate

GSTAT = """suppressMessages({library(sp); library(gstat)})
d <- read.csv("points-20000.csv")
g <- expand.grid(x = seq(0, 1, length = 300), y = seq(0, 1, length = 300))
t <- system.time(k <- krige(z ~ 1, ~x + y, d, g, vgm(0.25, "Sph", 0.4, 0.04), nmax = 32,
                            debug.level = 0))
cat(t[1] + t[2], format(mean(k$var1.pred), digits = 12))"""


def points(count: int) -> np.ndarray:
    random = np.random.default_rng(1)
    x, y = random.random((2, count))
    rows = np.column_stack(
        [x, y, np.sin(6 * x) * np.cos(4 * y) + random.normal(0, 0.2, count)]
    ).round(8)
    WORK.mkdir(parents=True, exist_ok=True)
    np.savetxt(WORK / f"points-{count}.csv", rows, "%.8f", ",", header="x,y,z", comments="")
    return rows


def kriging() -> None:
    survey = Survey.of(*points(20_000).T)
    method = Kriging(variogram=Variogram("spherical", 0.04, 0.25, 0.4), neighbours=32)
    ours, theirs = [], []
    for _ in range(3):
        start = time.process_time()
        grid = interpolate(survey, method, nodes=(300, 300), window=(0, 0, 1, 1)).grid
        ours.append(time.process_time() - start)
        seconds, mean = subprocess.check_output([peer("Rscript"), "-e", GSTAT], cwd=WORK).split()
        theirs.append(float(seconds))
    report("kriging 20,000 points to 300 x 300, to gstat", np.median(ours), np.median(theirs), 0.5)
    print(f"    means: {grid.values.mean():.10g} and {float(mean):.10g}")


def growth() -> None:
    counts = 100_000, 1_000_000
    for count in counts:
        points(count)
    for method in ("scop", "kriging", "shepard", "linear"):
        command = [PLOTROOM, "terrain", "grid", "--method", method, "--save", "grid.asc"]
        cost_of([*command, "points-20000.csv", "--nodes", "9"])
        small, large = (cost_of([*command, f"points-{count}.csv"]) for count in counts)
        report(f"{method}: 1,000,000 points to 100,000", large.seconds, small.seconds, 12)
        report(f"{method}: memory for 1,000,000 points, to 2 GB", large.megabytes, 2048, 1, "MB")


if __name__ == "__main__":
    kriging()
    growth()
