"""The fuzzer's targets take sound input, and survive a little damage to it."""

import numpy as np
import pytest
from parsers import TARGETS, survive


@pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")
@pytest.mark.parametrize("name", TARGETS)
def test_a_parser_takes_its_seeds_and_refuses_or_takes_them_damaged(name, tmp_path):
    seeds, random = TARGETS[name].seeds(), np.random.default_rng(0)
    assert any(survive(name, seed, tmp_path) for seed in seeds)
    for number in random.integers(len(seeds), size=8):
        damaged = np.frombuffer(seeds[number], np.uint8).copy()
        damaged[random.integers(len(damaged), size=3)] = random.integers(256, size=3)
        survive(name, damaged.tobytes(), tmp_path)
