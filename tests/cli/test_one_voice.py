"""What every command has in common."""

import shlex
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import click
import pytest
from command_lines import commands, parse

COMMANDS = dict(commands())


@pytest.mark.parametrize("name", COMMANDS)
def test_help_ends_with_an_example_that_the_command_takes(cli, name):
    *_, heading, example = cli(*name.split(), "--help").out.splitlines()
    assert heading == "Example:"
    assert example.startswith(f"  plotroom {name}")
    parse(shlex.split(example)[1:])
    flags = [each for parameter in COMMANDS[name].params for each in parameter.opts]
    assert len(set(flags)) == len(flags)


def test_long_help_is_grouped(cli):
    headings = [line for line in cli("zones", "map", "-h").out.splitlines() if line.endswith(":")]
    assert headings == [
        "Options:",
        "Reading:",
        "Results:",
        "The sheet:",
        "Pictures:",
        "Drawing:",
        "Example:",
    ]


def test_a_flag_is_a_switch_everywhere_or_nowhere():
    kinds = defaultdict(set)
    for option in (each for own in COMMANDS.values() for each in own.params):
        if isinstance(option, click.Option):
            assert option.help
            kinds[option.opts[-1]].add(option.is_flag)
    assert [name for name, found in kinds.items() if len(found) > 1] == []


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("zone map", "zones"),
        ("landuse scor", "score"),
        ("convert testsheet.svg --device hp7574a -o a.hpgl", "hp7475a"),
        ("convert testsheet.svg --papr A3 -o a.hpgl", "--paper"),
        ("points ellipse towns.csv --weights peeple", "people"),
        ("landuse impact valley.toml errosion", "erosion"),
    ],
)
def test_a_slip_gets_a_suggestion(cli, among_the_data, line, meant):
    assert cli(*line.split()).refused(meant)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
@pytest.mark.parametrize("line", ["--help", "convert testsheet.svg --to tek -o -"])
def test_standard_output_on_a_full_disk_is_one_line(among_the_data, line):
    command = [sys.executable, "-m", "plotroom", *line.split()]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "No space left" in done.stderr
