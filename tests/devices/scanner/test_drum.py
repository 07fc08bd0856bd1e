"""Each fault of the emulated scanner has the size that was asked for."""

import numpy as np
import pytest
from scipy import ndimage, stats

from plotroom import InputError
from plotroom.devices.scanner import Scanner
from plotroom.display import Area, Box, Page, Pen, Shade, Strokes

BLANK = Page((40, 40))


def filled(box, tone=1.0):
    return Page((40, 40), [Area.of([Box(*box).ring], Shade(tone))])


def cells(page, **settings):
    return Scanner(dpi=254, **settings).scan(page).cells()


def test_the_threshold_parts_tones():
    grey = filled((0, 0, 40, 40), 0.4)
    assert (cells(grey, threshold=0.35).mean(), cells(grey, threshold=0.45).mean()) == (1, 0)


def test_a_wide_aperture_loses_a_fine_line():
    fine = Page((40, 40), [Strokes.of([[(0, 20), (40, 20)]], pen=Pen(width=0.2))])
    assert (cells(fine).sum(), cells(fine, aperture=7).sum()) == (800, 0)


def test_noise_and_specks_mark_the_expected_share_of_cells():
    assert cells(BLANK, noise=0.25).mean() == pytest.approx(stats.norm.sf(2), rel=0.05)
    assert cells(BLANK, specks=0.02).mean() == pytest.approx(0.02, rel=0.05)


def test_dropouts_have_their_number_and_size():
    holes, count = ndimage.label(~cells(filled((0, 0, 40, 40)), dropouts=1, dropout_size=1))
    assert count == pytest.approx(16, abs=1)
    assert np.median(np.bincount(holes.ravel())[1:]) == pytest.approx(np.pi * 25, rel=0.05)


def test_jitter_moves_each_turn_by_itself():
    assert cells(filled((20, 0, 30, 40)), jitter=3).argmax(axis=1).std() == pytest.approx(
        3, rel=0.1
    )


def test_skew_turns_the_sheet_anticlockwise_to_where_placed_says():
    page, scanner = filled((34, 19, 36, 21)), Scanner(dpi=254, skew=30)
    scan = scanner.scan(page)
    centre = scan.to_sheet(np.argwhere(scan.cells())[:, ::-1] + 0.5).mean(axis=0)
    assert centre == pytest.approx([20 + 15 * np.sqrt(0.75), 27.5], abs=0.02)
    assert scanner.placed([(35, 20)], page)[0] == pytest.approx(centre, abs=0.02)


def test_the_seed_alone_decides_the_faults():
    first, again, other = (cells(BLANK, specks=0.1, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_a_senseless_setting_is_refused():
    with pytest.raises(InputError, match="scanner's threshold must be from 0 to 1, not 128"):
        Scanner(threshold=128)
