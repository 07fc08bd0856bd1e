"""The examples in the docstrings and in the manual run, and give what they show."""

import doctest
import re
import shlex
import subprocess
import sys
from importlib import import_module

import pytest
from command_lines import parse
from outside import ROOT

LAYERS = ["app", "display", "hpgl", "devices", "analysis"]
SOURCES = sorted(path for layer in LAYERS for path in (ROOT / layer).rglob("*.py"))
PACKAGES = [
    ".".join(["plotroom", *path.parent.relative_to(ROOT).parts]).replace(".app", "")
    for path in SOURCES
    if path.name == "__init__.py" and "__all__" in path.read_text(encoding="utf-8")
]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def with_examples(paths, sign=">>> "):
    chosen = [path for path in paths if sign in path.read_text(encoding="utf-8")]
    return pytest.mark.parametrize("path", chosen, ids=[str(p.relative_to(ROOT)) for p in chosen])


@with_examples(SOURCES)
def test_a_module_s_examples_run(path, among_the_data):
    parts = [part for part in path.relative_to(ROOT).with_suffix("").parts if part != "__init__"]
    module = import_module(".".join(["plotroom", *parts[parts[0] == "app" :]]))
    failed, attempted = doctest.testmod(module)
    assert (failed, attempted > 0) == (0, True)


@with_examples(PAGES)
def test_a_page_s_examples_run(path, among_the_data):
    text = path.read_text(encoding="utf-8").replace("```", "\n")
    example = doctest.DocTestParser().get_doctest(text, {}, path.name, str(path), 0)
    assert doctest.DocTestRunner().run(example).failed == 0


def scripts_of(path):
    """Return the blocks marked `python`. Those marked `py` need a terminal or pytest."""
    blocks = re.findall(r"```python\n(.*?)```", path.read_text(encoding="utf-8"), re.DOTALL)
    return [block for block in blocks if ">>> " not in block]


@pytest.mark.parametrize("path", [*filter(scripts_of, PAGES)], ids=lambda path: path.name)
def test_a_page_s_scripts_run(path, among_the_data):
    script = "\n".join(scripts_of(path))
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@with_examples(PAGES, "$ plotroom ")
def test_a_page_s_commands_run(path, among_the_data, cli):
    text = path.read_text(encoding="utf-8").replace("\\\n", " ")
    for command in re.findall(r"^\$ plotroom (.*)", text, re.MULTILINE):
        outcome = cli(*shlex.split(command, comments=True))
        assert outcome.status == int("# exits 1" in command), f"{command}: {outcome.err}"


@with_examples(PAGES, "```sh\nplotroom ")
def test_commands_that_need_a_port_or_a_user_s_files_are_well_formed(path):
    for block in re.findall(r"```sh\n(.*?)```", path.read_text(encoding="utf-8"), re.DOTALL):
        for command in re.findall(r"^plotroom (.*)", block, re.MULTILINE):
            parse(shlex.split(command, comments=True))


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_is_in_the_library_s_page(package):
    page = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    own = import_module(package)
    assert all(hasattr(own, name) for name in own.__all__)
    assert [name for name in own.__all__ if not re.search(rf"`[^`]*\b{name}\b", page)] == []


@pytest.mark.parametrize("path", PAGES, ids=[page.name for page in PAGES])
def test_a_page_s_links_lead_somewhere(path):
    links = re.findall(r"\]\(([^)#:]+)[#)]", path.read_text(encoding="utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []
