import os
import subprocess
import sys

import pytest
from _pytest.pytester import SysModulesSnapshot

import plotroom
from plotroom.comparison.compare import compare
from plotroom.golden.naming import slug

pytest_plugins = ["pytester"]

PLOT = """
import pytest
from plotroom.display import Drawing, Strokes

def plot(*extra):
    return Drawing.of((60, 40), [Strokes.of([[(5, 5), (50, 5), (50, 30)], *extra])])
"""
STROKE = "[(20, 20), (22, 20)]"


@pytest.fixture
def project(pytester, monkeypatch):
    # pytester would forget every module that a run imports, and lazy ones would then load twice.
    monkeypatch.setattr(SysModulesSnapshot, "restore", lambda _: sys.modules.pop("test_map", None))

    class Project:
        root = pytester.path

        def write(self, body, name="test_map"):
            pytester.makepyfile(**{name: PLOT + body})

        def checks(self, *calls):
            self.write(
                "def test_it(golden):\n" + "".join(f"    golden.check({c})\n" for c in calls)
            )

        def run(self, *flags):
            return pytester.runpytest_inprocess("-p", "no:cacheprovider", *flags)

        def files(self, folder):
            paths = (self.root / folder).rglob("*")
            return sorted(
                p.relative_to(self.root / folder).as_posix() for p in paths if p.is_file()
            )

    return Project()


def test_a_missing_reference_fails_and_is_not_created(project):
    project.checks("plot()")
    result = project.run()
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*test_it.hp7475a.hpgl is missing", "*--update-golden*"])
    assert project.files("golden") == []
    assert "test_map/test_it.hp7475a.hpgl.actual.png" in project.files("golden-failures")


def test_updating_stores_each_devices_real_bytes_and_says_so(project):
    project.checks("plot(), paper='A3'", "plot(), device='tek4014'", "plot(), format='png'")
    result = project.run("--update-golden")
    result.stdout.fnmatch_lines(["*golden plots written*", "*test_it.tek4014.tek"])
    names = ["test_it.hp7475a-a3.hpgl", "test_it.png", "test_it.tek4014.tek"]
    assert project.files("golden/test_map") == names
    assert (project.root / "golden/test_map" / names[0]).read_bytes().startswith(b"IN;")
    project.run().assert_outcomes(passed=1)
    assert project.files("golden-failures") == []


def test_a_change_fails_and_leaves_three_pictures(project):
    project.checks("plot()")
    project.run("--update-golden")
    project.checks(f"plot({STROKE})")
    result = project.run()
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*at (21.0, 20.0): 2.0 mm extra"])
    left = project.root / "golden-failures/test_map/test_it.hp7475a.hpgl"
    assert not compare(left, f"{left}.expected.png")
    assert compare(left, f"{left}.actual.png")
    assert plotroom.read(f"{left}.difference.png").pages


def test_updating_rewrites_only_what_differs(project):
    project.checks("plot(), name='kept'", "plot(), name='changed'")
    project.run("--update-golden")
    changed, kept = sorted((project.root / "golden/test_map").iterdir())
    before = kept.read_bytes(), changed.read_bytes()
    project.checks(
        "plot(), name='kept', optimize=False, pen_speeds={0: 5}", f"plot({STROKE}), name='changed'"
    )
    project.run("--update-golden").assert_outcomes(passed=1)
    assert kept.read_bytes() == before[0]
    assert changed.read_bytes() != before[1]


def test_tolerance_and_ignore_are_heeded(project):
    project.checks("plot(), name='a'", "plot(), name='b'")
    project.run("--update-golden")
    project.checks(
        "plot([(9, 5.4)]), name='a', tolerance=0.5",
        f"plot({STROKE}), name='b', ignore=(15, 15, 25, 25)",
    )
    project.run().assert_outcomes(passed=1)


def test_a_damaged_reference_fails_until_it_is_updated(project):
    project.checks("plot()")
    project.run("--update-golden")
    (project.root / "golden/test_map/test_it.hp7475a.hpgl").write_bytes(b"")
    project.run().stdout.fnmatch_lines(["*cannot be used: the file is empty"])
    project.run("--update-golden")
    project.run().assert_outcomes(passed=1)


def test_one_test_cannot_use_a_reference_twice(project):
    project.checks("plot()", f"plot({STROKE})")
    project.run("--update-golden").stdout.fnmatch_lines(["*give each check a name="])


def test_tests_of_like_names_get_references_of_their_own_under_xdist(project, pytester):
    body = """
@pytest.mark.parametrize("case", ["a/b", "a_b", "A_B"])
def test_it(golden, case):
    golden.check(plot(), name="same", device="tek4014")

class TestMore:
    def test_it(self, golden):
        golden.check(plot(), name="same", device="tek4014")
"""
    project.write(body, "tests/one/test_map")
    project.write(body, "tests/two/test_map")
    pytester.makeini("[pytest]\ngolden_dir = stored\naddopts = --import-mode=importlib")
    result = pytester.runpytest_subprocess("-n", "2", "--update-golden")
    result.assert_outcomes(passed=8)
    assert len({name.lower() for name in project.files("stored")}) == 8
    assert "one/test_map/test_it-a_b.same.tek4014.tek" in project.files("stored")
    assert sum(line.endswith(".tek") for line in result.outlines) == 8


def test_a_name_cannot_leave_the_folder_or_grow_too_long():
    assert os.sep not in slug("../../etc")
    assert len(slug("x" * 999)) < 120
    assert slug("x" * 999) != slug("x" * 998)


def test_the_plugin_imports_nothing_heavy():
    code = "import sys, plotroom.golden.plugin; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"
