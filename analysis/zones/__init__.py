"""Polygons as chains between nodes, their maps, and street and parcel files."""


def __getattr__(name):  # type: ignore[no-untyped-def]
    # Provisional: finds a public name in any submodule until the lead lists them.
    import importlib
    import pathlib
    import re

    root = pathlib.Path(__file__).parent
    for file in root.rglob("*.py"):
        if not name.startswith("_") and re.search(
            rf"^(def|class) {name}\b", file.read_text(), re.M
        ):
            parts = file.relative_to(root).with_suffix("").parts
            return getattr(importlib.import_module(".".join([__name__, *parts])), name)
    raise AttributeError(name)
