"""The tables and the values that R, statsmodels and the papers give for them."""

import json

import pytest
from outside import shared

from plotroom.analysis.inputs import read_table


@pytest.fixture(scope="session")
def reference():
    return json.loads(shared("data/surfaces/reference.json").read_text())


@pytest.fixture(scope="session")
def table():
    return lambda name: read_table(shared(f"data/surfaces/{name}"))
