import pytest
from specimens import sampler

from plotroom import encode, read
from plotroom.comparison.compare import compare


def listing(text):
    return read(text.encode(), format="prn")


def test_strikes_may_come_in_any_order_and_any_pass():
    found = compare(listing("OX.\r-=\n"), listing(" =.\r-X\rO\n"))
    assert (found.equal, found.method) == (True, "cells")


@pytest.mark.parametrize(
    ("other", "said"),
    [
        ("\nYEAR 1979\n", "line 2, column 9: '8' became '9'"),
        ("\nYEAR 1978\rY\n", "line 2, column 1: 'Y' became 'YY'"),
        ("\nYEAR 197\n", "'8' became a blank"),
        ("YEAR 1978\n", "16 cells differ in all"),
    ],
)
def test_any_changed_cell_counts_whatever_the_tolerance(other, said):
    found = compare(listing("\nYEAR 1978\n"), listing(other), tolerance=50)
    assert not found
    assert said in str(found)
    assert found.draw().pages[0].bounds


def test_fit_forgives_margins_and_ignore_forgives_a_date():
    assert compare(listing("AB\n C\n"), listing("\n\n   AB\n    C\n"), fit=True)
    date = (12, 275, 30, 280)
    assert compare(listing("YEAR 1978\n"), listing("YEAR 2001\n"), ignore=date)
    assert not compare(listing("YEAR 1978\n"), listing("YEAH 2001\n"), ignore=date)


@pytest.mark.filterwarnings("ignore:the print chain lacks")
@pytest.mark.parametrize("format", ["asa", "fba"])
def test_one_map_in_two_carriage_controls_is_equal(format):
    other = read(encode(sampler(), format), format=format)
    assert compare(read(encode(sampler(), "prn"), format="prn"), other)


def test_a_listing_equals_its_own_picture_on_green_bar_paper():
    picture = encode(listing("YEAR 1978\n"), "png", look="greenbar", dpi=60)
    assert compare(listing("YEAR 1978\n"), picture)
    assert not compare(listing("YEAR 197\n"), picture)
