import pytest

from plotroom.display.carousel import nearest_pen, own_pens


@pytest.mark.parametrize(
    ("colour", "pen"),
    [
        ((200, 200, 200), 1),
        ((255, 0, 0), 2),
        ((44, 160, 44), 3),
        ((241, 247, 253), 4),
        ((255, 127, 14), 5),
    ],
)
def test_a_colour_goes_to_the_pen_of_its_hue_however_pale(colour, pen):
    assert nearest_pen(colour) == pen


@pytest.mark.parametrize("count", [1, 6, 7, 30])
def test_like_colours_get_different_pens_and_no_more_than_needed(count):
    pens = own_pens((255, level, 0) for level in range(count)).values()
    assert len(set(pens)) == count
    assert max(pens) <= max(count, 6)


def test_pens_that_are_taken_are_passed_over():
    assert own_pens([(255, 0, 0), (0, 0, 255)], taken=[2]) == {(255, 0, 0): 5, (0, 0, 255): 4}
