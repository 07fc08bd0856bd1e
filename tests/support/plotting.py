"""Jobs for a plotter, and ways to tell whether the ink that came out is the ink that went in."""

import subprocess
import sys
from collections import Counter
from contextlib import contextmanager

import numpy as np

from plotroom.display import Drawing, Pen, Strokes
from plotroom.display.lower import lower_to_strokes

PLOTROOM = [sys.executable, "-m", "plotroom"]


def scribble(count, *, seed=1, step=3.0, pens=2):
    """A page of random walks that fits any A4 plotter. Each takes about 130 bytes of HP-GL."""
    random = np.random.default_rng(seed)
    starts = random.uniform((40, 40), (220, 150), (count, 1, 2))
    walks = (starts + random.normal(0, step, (count, 12, 2)).cumsum(axis=1)).clip(1, (249, 189))
    return Drawing.of((250, 190), [Strokes.of(walks[k::pens], pen=Pen(k + 1)) for k in range(pens)])


def segments(pages, *, digits=3):
    """Count each segment drawn, by pen, whichever way it runs."""
    found = Counter()
    for page in pages:
        for strokes in lower_to_strokes(page.items):
            starts, ends = (
                map(tuple, side.round(digits).tolist()) for side in strokes.lines.segments()
            )
            pairs = zip(starts, ends, strict=True)
            found.update(
                (strokes.pen.number, *sorted(pair)) for pair in pairs if pair[0] != pair[1]
            )
    return found


@contextmanager
def emulating(*arguments, folder):
    """Run `plotroom emulate`, and yield the process and the name that it prints for clients."""
    command = [*PLOTROOM, "emulate", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=folder, **pipes) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()
