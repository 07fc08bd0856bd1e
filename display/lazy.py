"""Package exports that load on first use, so that `plotroom --help` need not wait for numpy."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module


def lazy_exports(
    package: str, modules: Sequence[str], subpackages: Sequence[str] = ()
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """Return a package's `__getattr__` and `__dir__`.

    A name in the package's `__all__` is looked for in each of `modules` in turn.
    """
    namespace = vars(sys.modules[package])

    def find(name: str) -> object:
        if name in subpackages:
            return import_module(f"{package}.{name}")
        if name in namespace["__all__"]:
            for module in modules:
                if name in (found := vars(import_module(f"{package}.{module}"))):
                    namespace[name] = found[name]
                    return found[name]
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find, lambda: sorted({*namespace["__all__"], *subpackages})
