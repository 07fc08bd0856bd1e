import numpy as np
import pytest


@pytest.fixture
def drawn():
    """Return a page's lines, in steps of 0.01 inch."""

    def in_steps(drawing, page=0):
        return [
            [tuple(point) for point in np.round(line / 0.254, 6).tolist()]
            for item in drawing.pages[page].items
            for line in item.lines
        ]

    return in_steps
