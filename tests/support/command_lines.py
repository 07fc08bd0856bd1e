"""The tree of commands."""

import click

from plotroom.cli.main import _plotroom


def commands(group=_plotroom, words=()):
    """Yield each command that does something, by its whole name."""
    context = click.Context(group)
    for name in group.list_commands(context):
        found = group.get_command(context, name)
        if isinstance(found, click.Group):
            yield from commands(found, (*words, name))
        else:
            yield " ".join([*words, name]), found


def parse(words):
    """Check a command line's flags and their values, without running it."""
    command, words = _plotroom, list(words)
    while isinstance(command, click.Group):
        command = command.get_command(click.Context(command), words.pop(0))
    command.make_context(command.name, words)
