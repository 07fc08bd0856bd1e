"""Arithmetic on columns or layers. It is parsed and worked out here, and never run as a program."""

import ast
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plotroom.analysis.inputs.numbers import is_missing, is_number
from plotroom.analysis.inputs.table import Table
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Bools, Floats

MAX_LENGTH, MAX_DEPTH = 2000, 100

Values = NDArray[Any]
"""Numbers with NaN for those missing, or words with "" for them."""

_ARITHMETIC: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.FloorDiv: np.floor_divide,
    ast.Mod: np.mod,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Not: np.logical_not,
    ast.And: np.logical_and,
    ast.Or: np.logical_or,
}
_COMPARISONS: dict[type, Callable[..., Any]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_FUNCTIONS: dict[str, tuple[Callable[..., Any], int]] = {
    **{
        name: (getattr(np, name), 1)
        for name in ("abs", "sqrt", "exp", "log", "log10", "floor", "ceil")
    },
    "round": (lambda value: np.floor(value + 0.5), 1),
    "min": (np.minimum, 2),
    "max": (np.maximum, 2),
    "where": (lambda test, yes, no: np.where(np.isnan(test), np.nan, np.where(test, yes, no)), 3),
}
_TOKENS = re.compile(
    r"""("[^"]*"|'[^']*')|\[([^\]]*)\]|(\^)|(?<![<>=!])(=)(?!=)|\b(and|or|not)\b""", re.IGNORECASE
)


def evaluate(text: str, lookup: Callable[[str], Values]) -> Values:
    """Work out an expression, asking `lookup` for each name. A name with spaces goes in brackets.

    A comparison gives 1 or 0. Whatever has no finite answer is missing.

    >>> columns = {"born abroad": 3.0, "people": np.array([6, 0])}
    >>> evaluate("100 * [born abroad] / people", columns.get)
    array([50., nan])
    """
    if len(text) > MAX_LENGTH:
        raise InputError(f"an expression may have {MAX_LENGTH:,} characters at most")
    names: dict[str, str] = {}

    def respelt(found: re.Match[str]) -> str:
        if found[2] is not None:
            names[key := f"_name_{len(names)}"] = found[2]
            return key
        return "**" if found[3] else "==" if found[4] else found[1] or found[5].lower()

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(_TOKENS.sub(respelt, " ".join(text.split())), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(
            f"cannot read {text[:60]!r} as arithmetic; put odd names in [brackets]"
        ) from None
    with np.errstate(all="ignore"):
        return np.asarray(_worked(tree.body, lambda name: lookup(names.get(name, name)), 0))


def _worked(node: ast.expr, lookup: Callable[[str], Values], depth: int) -> Values:
    if depth > MAX_DEPTH:
        raise InputError(f"an expression may be {MAX_DEPTH} operations deep at most")

    def own(*nodes: ast.expr) -> list[Values]:
        return [_worked(each, lookup, depth + 1) for each in nodes]

    match node:
        case ast.Constant(str() as word):
            return np.array(word)
        case ast.Constant(int() | float() as number) if abs(number) < 1e300:
            return np.array(float(number))
        case ast.Name(name):
            return np.asarray(lookup(name))
        case ast.BinOp(left, sign, right) if type(sign) in _ARITHMETIC:
            return _applied(_ARITHMETIC[type(sign)], own(left, right))
        case ast.UnaryOp(sign, operand) if type(sign) in _ARITHMETIC:
            return _applied(_ARITHMETIC[type(sign)], own(operand))
        case ast.BoolOp(sign, operands):
            return reduce(lambda a, b: _logical(sign, a, b), own(*operands))
        case ast.Compare(left, signs, rights) if all(type(each) in _COMPARISONS for each in signs):
            sides = own(left, *rights)
            tests = map(_compared, signs, sides, sides[1:])
            return reduce(lambda a, b: _logical(ast.And(), a, b), tests)
        case ast.Call(ast.Name(name), arguments, []):
            if name.lower() not in _FUNCTIONS:
                raise unknown("function", name, _FUNCTIONS)
            function, count = _FUNCTIONS[name.lower()]
            if len(arguments) != count:
                raise InputError(f"{name} takes {count} value{'s' * (count > 1)}")
            return _applied(function, own(*arguments), missing=name.lower() != "where")
    raise InputError(
        "an expression may hold only names, numbers, words, arithmetic and comparisons"
    )


def _applied(function: Callable[..., Any], values: list[Values], *, missing: bool = True) -> Floats:
    if any(each.dtype.kind == "U" for each in values):
        raise InputError("words can only be compared with words, not used in arithmetic")
    answer = np.asarray(function(*values), dtype=np.float64)
    gaps = reduce(operator.or_, map(np.isnan, values)) if missing else False
    return np.where(np.isinf(answer) | gaps, np.nan, answer)


def _logical(sign: ast.boolop, one: Values, other: Values) -> Floats:
    """Return `and` or `or`. Where one side settles it, the other may be missing."""
    answer, settling = _applied(_ARITHMETIC[type(sign)], [one, other]), isinstance(sign, ast.Or)
    settled = [~np.isnan(each) & ((each != 0) == settling) for each in (one, other)]
    return np.where(settled[0] | settled[1], float(settling), answer)


def _compared(sign: ast.cmpop, one: Values, other: Values) -> Floats:
    if one.dtype.kind == other.dtype.kind == "U":
        return np.asarray(
            _COMPARISONS[type(sign)](np.char.lower(one), np.char.lower(other)), dtype=np.float64
        )
    return _applied(_COMPARISONS[type(sign)], [one, other])


def column_of(table: Table, name: str) -> Values:
    """Return a column as numbers, or as words if fewer than half its cells are numbers."""
    filled = [cell for cell in table.texts(name)[:2000] if not is_missing(cell)]
    if 2 * sum(map(is_number, filled)) < len(filled):
        return np.array(table.labels(name))
    return table.numbers(name)


def values_of(table: Table, text: str, extra: Mapping[str, Values] | None = None) -> Values:
    """Return a column, or an expression in columns and some `extra` names, for each row."""

    def lookup(name: str) -> Values:
        others = extra or {}
        return (
            others[name.lower()]
            if name.lower() in others and not table.find(name)
            else column_of(table, name)
        )

    whole = text.strip().casefold() in {name.casefold() for name in table.names}
    return np.broadcast_to(lookup(text) if whole else evaluate(text, lookup), len(table))


def numbers_of(table: Table, text: str, extra: Mapping[str, Values] | None = None) -> Floats:
    values = values_of(table, text, extra)
    if values.dtype.kind == "U":
        raise InputError(
            f"{text!r} holds words, such as {max(values.tolist())[:30]!r}; numbers are needed"
        )
    return values


def rows_where(table: Table, text: str, extra: Mapping[str, Values] | None = None) -> Bools:
    """Say which rows pass a test. It is an error if none does."""
    chosen: Bools = np.nan_to_num(numbers_of(table, text, extra)) != 0
    if not chosen.any():
        raise InputError(f"nothing is left where {text}")
    return chosen
