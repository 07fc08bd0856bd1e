"""A command whose help sets its flags out under headings, and ends with an example."""

from collections.abc import Callable
from typing import Any

import click

from plotroom.cli.flags import HEADINGS, Command


class _Sectioned(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {heading: [] for heading in HEADINGS}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                sections[getattr(parameter, "heading", HEADINGS[0])].append(record)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        # It is not wrapped, so that it can be pasted.
        formatter.write(f"\nExample:\n  {self.epilog}\n")


def command(example: str, **settings: Any) -> Callable[[Command], click.Command]:
    """Return a decorator that makes a command. The `example` is what follows `plotroom`."""
    return click.command(cls=_Sectioned, epilog=f"plotroom {example}", **settings)
