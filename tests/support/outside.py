"""Files and programs that the project did not write, and how tests skip without them."""

import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "fixtures"
SHARED = ROOT.parent / "shared"


def shared(name):
    """Return the path of a shared file, or skip the test."""
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is not here")
    return SHARED / name


def corpus(folder):
    """Return the files of a corpus folder as test parameters, or one skipped parameter."""
    files = sorted((SHARED / "corpus" / folder).glob("*"))
    absent = pytest.mark.skip(reason=f"../shared/corpus/{folder} is not here")
    return [pytest.param(file, id=file.name) for file in files] or [
        pytest.param(None, marks=absent)
    ]


def program(name):
    """Return the path of an outside program, or skip the test."""
    return shutil.which(name) or pytest.skip(f"{name} is not installed")
