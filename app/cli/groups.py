"""A group of commands, each of which is imported only when it is run."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import click

from plotroom.display.errors import unknown

Sections = Mapping[str, Mapping[str, str]]
"""Under each heading of the help, a line about each command."""


class LazyGroup(click.Group):
    """Each command lives in the module of its name, within `package`."""

    def __init__(self, *arguments: Any, package: str, sections: Sections, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self._package, self._sections = package, sections

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for section in self._sections.values() for name in section]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in (names := self.list_commands(ctx)):
            raise unknown("command", cmd_name, names)
        command: click.Command = getattr(import_module(f"{self._package}.{cmd_name}"), cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.list_commands(ctx)))
        for title, commands in self._sections.items():
            with formatter.section(title):
                formatter.write_dl([(name.ljust(width), text) for name, text in commands.items()])
