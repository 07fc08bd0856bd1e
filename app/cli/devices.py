"""`plotroom devices`."""

import textwrap

import click

from plotroom.cli.help import command
from plotroom.cli.messages import printable
from plotroom.devices.codec import DeviceCodec
from plotroom.devices.profile import Profile
from plotroom.devices.profile_files import load_profile, profile_names
from plotroom.devices.registry import FORMATS


@command("devices hp7475a")
@click.argument("name", required=False)
@click.option("--formats", is_flag=True, help="List the file formats instead.")
def devices(name: str | None, formats: bool) -> None:
    """List the device profiles, or describe one. NAME may be your own TOML file, to check it."""
    if formats:
        lines = _format_lines()
    elif name:
        lines = _profile_lines(load_profile(name))
    else:
        profiles = map(load_profile, profile_names())
        lines = [f"{p.name:<15}{p.description:<52}{' '.join(p.paper_names())}" for p in profiles]
    click.echo("\n".join(printable(line).rstrip() for line in lines))


def _format_lines() -> list[str]:
    lines = []
    for format in FORMATS:
        codec = format.codec
        ways = ["read", "write"]
        if not isinstance(codec, DeviceCodec):
            ways = ["read"] * bool(codec.decode) + ["write"] * bool(codec.encode)
        lines.append(
            f"{format.name:<11}{', '.join(ways):<13}{format.description:<50}{format.suffixes}"
        )
    return lines


def _profile_lines(profile: Profile) -> list[str]:
    languages = ", ".join(format.name for format in FORMATS if format.takes(profile))
    lines = [f"{profile.name}: {profile.description}", f"formats: {languages}"]
    for paper in profile.paper_names() or [""]:
        width, height = (profile.with_paper(paper) if paper else profile).sheet().size
        usual = "  (default)" if paper and paper == profile.paper else ""
        lines.append(f"  {paper or 'screen':<10}{width:7.1f} x {height:.1f} mm{usual}")
    if profile.assumed:
        lines += textwrap.wrap(f"assumed, not confirmed: {'; '.join(profile.assumed)}", 96)
    return lines
