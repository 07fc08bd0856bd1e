"""Arithmetic on columns is worked out, and nothing else is."""

import numpy as np
import pytest

from plotroom import InputError
from plotroom.analysis.inputs import Table
from plotroom.analysis.inputs.expressions import values_of

TABLE = Table.of(
    {"a": [1, 4, np.nan], "b c": [2, 0, 1], "kind": ["oak", "elm", "oak"], "a-b": [7, 8, 9]}
)
NONE = np.nan


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * A ^ 2", [3, 33, NONE]),
        ("a / [b c]", [0.5, NONE, NONE]),
        ("a-b", [7, 8, 9]),
        ("-2 ^ 2", [-4] * 3),
        ("0 < a <= 1", [1, 0, NONE]),
        ("kind = 'OAK' AND NOT [b c] > 1", [0, 0, 1]),
        ("a > 1 or [b c] = 1", [0, 1, 1]),
        ("where([b c] = 1, 5, max(sqrt(a), 1.5))", [1.5, 2, 5]),
        ("9 ^ 9 ^ 9 ^ 9", [NONE] * 3),
    ],
)
def test_an_expression_is_worked_out(text, expected):
    np.testing.assert_array_equal(values_of(TABLE, text), expected)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("__import__('os')", "function"),
        ("a.real", "may hold only"),
        ("(lambda: 1)()", "may hold only"),
        ("kind + 1", "words"),
        ("sqrt(a, a)", "takes 1 value"),
        ("kin", "kind"),
        ("1 +", "cannot read"),
        ("-" * 500 + "a", "100 operations deep"),
        ("a" * 2001, "2,000 characters"),
    ],
    ids=lambda each: each[:20],
)
def test_anything_else_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        values_of(TABLE, text)
