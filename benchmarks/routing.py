"""Pen-up travel and processor time of `plotroom convert`, beside vpype's.

vpype's `--two-opt` takes minutes, so its plots are kept in the work folder and made only once.
"""

import re
import shutil
from itertools import pairwise
from math import dist
from pathlib import Path

import numpy as np
from measure import PLOTROOM, WORK, Command, cost_of, peer, pen_workload, report, side_by_side

METRES_A_UNIT = 25e-6
TRAVEL_TARGETS = {"segments": 0.95, "hatched": 0.95, "contours": 0.75}


def pen_up_metres(plot: Path) -> float:
    """Return the travel from the first stroke to the last, by a reader that is neither tool's."""
    position, relative, down = (0.0, 0.0), False, False
    strokes: list[list[tuple[float, float]]] = []
    for name, text in re.findall(r"(P[UDAR])([^A-Z;]*)", plot.read_text()):
        if name in ("PA", "PR"):
            relative = name == "PR"
        else:
            if name == "PD" and not down:
                strokes.append([position, position])
            down = name == "PD"
        numbers = [float(number) for number in re.findall(r"-?[\d.]+", text)]
        for x, y in zip(numbers[0::2], numbers[1::2], strict=True):
            position = (position[0] + x, position[1] + y) if relative else (x, y)
            if down:
                strokes[-1][1] = position
    return sum(dist(one[1], other[0]) for one, other in pairwise(strokes)) * METRES_A_UNIT


def ours(drawing: Path) -> Command:
    return [PLOTROOM, "convert", drawing, "--paper", "A3", "-o", f"{drawing.stem}-routed.hpgl"]


def theirs(drawing: Path, plot: str, *flags: str) -> Command:
    write = ["write", "--device", "hp7475a", "--page-size", "a3", "--landscape", plot]
    return [peer("vpype"), "read", drawing, "linemerge", "linesort", *flags, *write]


def with_cold_cache(command: Command) -> Command:
    """Return a command that has to compile its loops anew, each time it is run."""
    script = 'export NUMBA_CACHE_DIR="$(mktemp -d cold.XXXXXX)"; exec "$@"'
    return ["sh", "-c", script, "sh", *command]


def short_lines(count: int) -> Path:
    """Write a drawing like segments.svg, with any number of lines."""
    random = np.random.default_rng(1)
    starts = random.uniform((30, 30), (390, 267), (count, 2))
    steps = random.uniform(1, 5, count) * np.exp(2j * np.pi * random.random(count))
    ends = starts + np.column_stack([steps.real, steps.imag])
    line = '<polyline points="{:.3f},{:.3f} {:.3f},{:.3f}"/>\n'
    path = WORK / f"segments-{count}.svg"
    path.write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="420mm" height="297mm"'
        ' viewBox="0 0 420 297"><g fill="none" stroke="black" stroke-width="0.3">\n'
        + "".join(line.format(*row) for row in np.hstack([starts, ends]).tolist())
        + "</g></svg>\n"
    )
    return path


def measure_travel() -> None:
    for name, target in TRAVEL_TARGETS.items():
        drawing, sorted_plot = pen_workload(f"{name}.svg"), WORK / f"{name}-two-opt.hpgl"
        if not sorted_plot.exists():
            cost_of(theirs(drawing, "unfinished.hpgl", "--two-opt"))
            (WORK / "unfinished.hpgl").rename(sorted_plot)
        cost_of(ours(drawing))
        travels = pen_up_metres(WORK / f"{name}-routed.hpgl"), pen_up_metres(sorted_plot)
        report(f"{drawing.name}: pen-up travel / vpype --two-opt", *travels, target, "m")


def measure_time() -> None:
    for name in ("segments", "hatched"):
        drawing = pen_workload(f"{name}.svg")
        commands = ours(drawing), with_cold_cache(ours(drawing)), theirs(drawing, "sorted.hpgl")
        warm, cold, vpype = side_by_side(*commands, repeats=3)
        report(f"{drawing.name}: time / vpype linesort", warm.seconds, vpype.seconds, 0.5)
        report(f"{drawing.name}: the same, on the first run", cold.seconds, vpype.seconds, 0.5)
    for cache in WORK.glob("cold.*"):
        shutil.rmtree(cache)


def measure_growth() -> None:
    counts = 2_000, 20_000, 200_000
    costs = side_by_side(*(ours(short_lines(count)) for count in counts), repeats=3)
    for (few, small), (many, large) in pairwise(zip(counts, costs, strict=True)):
        report(f"time for {many:,} strokes / {few:,}", large.seconds, small.seconds, 15)


if __name__ == "__main__":
    measure_travel()
    measure_time()
    measure_growth()
