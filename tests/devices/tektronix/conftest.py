"""Ways to look at a stream: through our reader, and through tek2plot."""

import subprocess
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import pytest
from outside import program

from plotroom.devices import load_profile
from plotroom.display import Strokes, Text

UNIT = load_profile("tek4014").unit
TEK2PLOT_RISE = 488


@dataclass
class Seen:
    """A page in 12-bit units."""

    vectors: list = field(default_factory=list)
    dots: list = field(default_factory=list)
    texts: list = field(default_factory=list)
    styles: set = field(default_factory=set)


def _seen(page, unit=UNIT):
    seen = Seen()
    for item in page.items:
        if isinstance(item, Text):
            seen.texts.append((item.string, *(round(value / unit) for value in item.anchor)))
        elif isinstance(item, Strokes):
            for line in item.lines:
                points = np.rint(line / unit).astype(int).tolist()
                seen.vectors += [(*a, *b) for a, b in pairwise(points)]
                seen.dots += [tuple(points[0])] * (len(points) == 1)
    return seen


def _tek2plot(stream):
    command = [program("tek2plot"), "-T", "meta", "-O"]
    done = subprocess.run(command, input=stream, capture_output=True, check=True)
    assert done.stderr == b""
    pages, at = [], None
    for line in done.stdout.decode().splitlines():
        if line == "o":
            pages.append(Seen())
        elif line[0] in "$)!":
            x, y = map(int, line.split()[1:3])
            before, at = at, (x, y - TEK2PLOT_RISE)
            if line[0] == ")":
                pages[-1].vectors.append((*before, *at))
            elif line[0] == "!":
                pages[-1].dots.append(at)
        elif line[0] == "f":
            pages[-1].styles.add(line[1:])
        elif line[0] == "T":
            pages[-1].texts.append((line[3:], *(at or (None, None))))
    return pages


@pytest.fixture
def seen():
    """What stands on one of our pages."""
    return _seen


@pytest.fixture
def tek2plot():
    """The pages that tek2plot finds in a stream. It must not complain."""
    return _tek2plot
