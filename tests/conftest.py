"""Fixtures that tests of every layer use."""

import shutil
from dataclasses import dataclass

import pytest
from hypothesis import settings

from plotroom.cli.main import run
from plotroom.examples import DATA

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@dataclass
class Outcome:
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()

    def refused(self, *words):
        """Say whether the command ended with status 2 and one line that holds all the words."""
        lines = self.err.splitlines()
        return self.status == 2 and len(lines) == 1 and all(word in lines[0] for word in words)


@pytest.fixture
def cli(capsysbinary, tmp_path, monkeypatch):
    """Run a `plotroom` command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        status = run([str(argument) for argument in arguments])
        out, err = capsysbinary.readouterr()
        return Outcome(status, out, err.decode())

    return command


@pytest.fixture
def among_the_data(tmp_path, monkeypatch):
    """Work in a folder that holds the example data."""
    shutil.copytree(DATA, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
