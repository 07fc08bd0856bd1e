"""Where a test's references are kept. No two tests are ever given the same place."""

import hashlib
import re
from pathlib import Path

import pytest

_LONGEST = 110


def slug(text: str) -> str:
    """Return text fit for a file's name on any system. Unlike texts give unlike names.

    >>> slug("order-2"), slug("A3"), slug("a3")
    ('order-2', 'a3~1398b3', 'a3')
    """
    plain = re.sub(r"[^a-z0-9_-]+", "_", text.lower())[:_LONGEST]
    if plain == text:
        return text
    return f"{plain}~{hashlib.sha256(text.encode(errors='replace')).hexdigest()[:6]}"


def homes_of(test: pytest.Item) -> tuple[Path, Path]:
    """Return how the paths of a test's references begin, and those of its failures' pictures."""
    root, module = test.config.rootpath, _module_folder(test)
    classes = [node.name for node in test.listchain() if isinstance(node, pytest.Class)]
    own = Path(*classes, slug(re.sub(r"\[(.*)\]$", r"-\1", test.name, flags=re.S)))
    folder = test.config.getini("golden_dir")
    references = root / folder / module if folder else test.path.parent / "golden" / test.path.stem
    return references / own, root / "golden-failures" / module / own


def _module_folder(test: pytest.Item) -> Path:
    """Return the test file's path from the root, less its suffix and any leading `tests`."""
    root = test.config.rootpath
    if not test.path.is_relative_to(root):
        return Path(slug(test.path.parent.as_posix()), test.path.stem)
    path = test.path.relative_to(root)
    if path.parts[0] == "tests" and not root.joinpath(*path.parts[1:]).exists():
        path = Path(*path.parts[1:])
    return path.with_suffix("")
