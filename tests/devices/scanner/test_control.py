import numpy as np
import pytest

from plotroom import InputError
from plotroom.devices.scanner import fit_control

SQUARE = np.array([(0, 0), (100, 0), (100, 100), (0, 100)])
PLANTED = np.array([(24.9, 0.7, 512_345), (-0.6, 25.1, 4_498_765)])
ON_MAP = SQUARE @ PLANTED[:, :2].T + PLANTED[:, 2]


def test_a_planted_transformation_is_recovered_both_ways():
    fit = fit_control(SQUARE, ON_MAP)
    assert fit.matrix == pytest.approx(PLANTED, rel=1e-10)
    assert fit.to_sheet(ON_MAP) == pytest.approx(SQUARE, abs=1e-8)


def test_an_error_at_one_corner_of_a_square_leaves_a_quarter_of_it_at_each():
    fit = fit_control(SQUARE, np.add(ON_MAP, [(8, 0), (0, 0), (0, 0), (0, 0)]))
    assert fit.residuals[:, 0] == pytest.approx([2, -2, 2, -2])
    assert fit.rms == pytest.approx(2)


@pytest.mark.parametrize(
    ("sheet", "known", "message"),
    [
        (SQUARE[:2], ON_MAP[:2], "at least 3"),
        ([(0, 0), (1, 1), (2, 2), (3, 3)], ON_MAP, "in a line on the sheet"),
        (SQUARE, [(5, 5)] * 4, "in a line on the map"),
        (SQUARE, ON_MAP[[0, 1, 3, 2]], "swapped"),
    ],
)
def test_points_that_fix_no_map_are_refused(sheet, known, message):
    with pytest.raises(InputError, match=message):
        fit_control(sheet, known)
