"""Measures that the scanner's tests share."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from plotroom.display import Polylines
from plotroom.display.lower import lower_to_strokes
from plotroom.display.polylines import ranks


def _dense(lines, step):
    starts, ends = lines.segments()
    counts = np.maximum(np.hypot(*(ends - starts).T) / step, 1).astype(int)
    owners = np.repeat(np.arange(len(counts)), counts)
    return (
        starts[owners] + (ends - starts)[owners] * ((ranks(counts) + 0.5) / counts[owners])[:, None]
    )


@pytest.fixture
def agreement():
    """The lesser of two shares: of the true lines near the traced ones, and the reverse."""

    def share(truth, tracing, within):
        drawn = Polylines.join(s.lines for s in lower_to_strokes(tracing.draw().pages[0].items))
        true, traced = _dense(truth, within / 4), _dense(drawn, within / 4)
        pairs = (true, traced), (traced, true)
        return min(np.mean(KDTree(a).query(b)[0] <= within) for a, b in pairs)

    return share
