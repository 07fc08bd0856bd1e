"""The ground that a surface is drawn on."""

import numpy as np
import pytest
import shapely

from plotroom.analysis.maps.ground import ground_near


@pytest.mark.parametrize("count", [600, 30_000])
def test_the_ground_holds_every_site_but_not_the_lake_among_them(count):
    turn, radius = np.random.default_rng(1).uniform((0, 3), (2 * np.pi, 5), (count, 2)).T
    sites = np.column_stack([radius * np.cos(turn), radius * np.sin(turn)]) + 5e6
    ground = ground_near(sites)
    assert shapely.contains_xy(ground, sites).all()
    assert not shapely.contains_xy(ground, np.array([(0, 0), (0, 2), (5.6, 0)]) + 5e6).any()


def test_a_reach_is_a_distance_from_the_sites():
    ground = ground_near(np.array([(0.0, 0), (10, 0), (0, 10)]), reach=2)
    assert ground.area == pytest.approx(3 * np.pi * 4, rel=0.01)
