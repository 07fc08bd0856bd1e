"""Loops that are compiled only when asked, in a fresh process as a user meets them."""

import gc
import os
import subprocess
import sys

import pytest

from plotroom.display.compiled import compiled

LOOPS = """
import sys
from plotroom.display.compiled import compiled, compiled_as

def doubled_by_loop(number):
    return number + number

@compiled_as(doubled_by_loop)
def doubled(number):
    return eval("2 * number")  # numba cannot compile this.

def total(number):
    return doubled(number) + 1

def main():
    print(compiled(total, when=False)(20), "numba" in sys.modules)
    print(compiled(total)(20), "numba" in sys.modules, total(20))
"""


def run_loops(folder):
    if not (folder / "loops.py").exists():
        (folder / "loops.py").write_text(LOOPS)
    names = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA")}
    names |= {"XDG_CACHE_HOME": str(folder / "home"), "HOME": str(folder / "home")}
    return subprocess.run(
        [sys.executable, "-c", "import loops; loops.main()"],
        cwd=folder,
        env=names | {"NUMBA_DEBUG_CACHE": "1"},
        capture_output=True,
        text=True,
        check=True,
    ).stdout


def test_numba_is_started_only_when_asked_and_its_work_is_kept(tmp_path):
    first, second = run_loops(tmp_path), run_loops(tmp_path)
    for output in (first, second):
        assert output.startswith("41 False\n")
        assert output.endswith("41 True 41\n")
    assert "data saved" in first
    assert "data loaded" in second


def test_an_installation_with_nowhere_for_a_cache_still_compiles(tmp_path):
    # Files in the place of folders stop even root from writing there.
    (tmp_path / "__pycache__").touch()
    (tmp_path / "home").touch()
    assert run_loops(tmp_path) == "41 False\n41 True 41\n"


def reciprocal(number):
    return 1 / number


def test_garbage_is_collected_again_after_an_error():
    with pytest.raises(ZeroDivisionError):
        compiled(reciprocal)(0)
    assert gc.isenabled()
