"""Loops that cannot be arrays: interpreted for a small job, compiled by numba for a large one."""

import gc
from collections.abc import Callable
from functools import cache, wraps
from types import FunctionType
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")


def compiled(function: Callable[P, R], *, when: bool = True) -> Callable[P, R]:
    """Return the function as machine code if `when` is true, and otherwise as it is.

    Starting numba costs half a second, and seconds more until the code is in its cache, so `when`
    should say whether the job is longer than that. The function may call plain functions of its
    own module, which are compiled with it. Only a change to that module renews the cache, so any
    constants that it uses belong there too.
    """
    if not when:
        return function

    @wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> R:
        # Searching numba's many objects for garbage is a fifth of the time it takes to compile.
        collecting = gc.isenabled()
        gc.disable()
        try:
            result: R = _dispatcher(function)(*arguments, **keywords)
            return result
        finally:
            if collecting:
                gc.enable()

    return call


def compiled_as(loop: Callable[P, R]) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Mark a function of whole arrays, so that compiled code calls `loop` in its place.

    Python needs the arrays, but numba compiles a plain loop many times sooner.
    """

    def mark(function: Callable[P, R]) -> Callable[P, R]:
        vars(function)["loop"] = loop
        return function

    return mark


@cache
def _dispatcher(function: FunctionType) -> Any:
    import numba

    scope = dict(function.__globals__)

    def translated(source: FunctionType, **options: bool) -> Any:
        # The copy finds compiled functions under the module's names, and the module is unchanged.
        copy = FunctionType(source.__code__, scope, source.__name__, source.__defaults__)
        return numba.njit(copy, no_cfunc_wrapper=True, **options)

    for name, value in function.__globals__.items():
        if isinstance(value, FunctionType) and value.__module__ == function.__module__:
            scope[name] = translated(vars(value).get("loop", value), no_cpython_wrapper=True)
    try:
        return translated(function, cache=True)
    except RuntimeError:
        # numba has found no folder in which it may keep its cache.
        return translated(function)
