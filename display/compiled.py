"""Loops that cannot be arrays: interpreted for a small job, compiled by numba for a large one."""

from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any, ParamSpec, TypeVar, cast

P = ParamSpec("P")
R = TypeVar("R")


def compiled(function: Callable[P, R], *, when: bool = True) -> Callable[P, R]:
    """Return the function as machine code if `when` is true, and otherwise as it is.

    Starting numba costs half a second, so `when` should say whether the job is longer than that.
    The function may call other plain functions of its own module, which are compiled with it.
    """
    return cast(Callable[P, R], _compile(cast(FunctionType, function))) if when else function


def compiled_as(loop: Callable[P, R]) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Mark a function of whole arrays, so that compiled code calls `loop` in its place.

    Python needs the arrays, but numba compiles a plain loop many times sooner.
    """

    def mark(function: Callable[P, R]) -> Callable[P, R]:
        vars(function)["loop"] = loop
        return function

    return mark


@cache
def _compile(function: FunctionType) -> Any:
    import numba

    scope = dict(function.__globals__)
    for name, value in function.__globals__.items():
        if isinstance(value, FunctionType) and value.__module__ == function.__module__:
            loop = _within(scope, vars(value).get("loop", value))
            scope[name] = numba.njit(loop, no_cpython_wrapper=True, no_cfunc_wrapper=True)
    try:
        return numba.njit(_within(scope, function), cache=True, no_cfunc_wrapper=True)
    except RuntimeError:
        # numba has found no folder in which it may keep its cache.
        return numba.njit(_within(scope, function))


def _within(scope: dict[str, Any], function: FunctionType) -> FunctionType:
    """Return a copy of the function that looks its global names up in `scope`."""
    return FunctionType(function.__code__, scope, function.__name__, function.__defaults__)
