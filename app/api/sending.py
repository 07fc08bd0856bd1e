"""Drawing on a real device."""

import os
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

from plotroom.api.target import Subject, Target
from plotroom.devices.line.operator import Operator
from plotroom.devices.line.port import DEFAULT_BAUD, Line, SerialLine
from plotroom.devices.line.stream import send_pages
from plotroom.devices.options import WriteOptions
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.plotter.sending.dialogue import DEFAULT_TIMEOUT
from plotroom.devices.plotter.sending.from_drawing import job_of_drawing
from plotroom.devices.plotter.sending.from_hpgl import job_of_hpgl
from plotroom.devices.plotter.sending.greeting import Greeting
from plotroom.devices.plotter.sending.handshakes import PACED, handshake_named
from plotroom.devices.plotter.sending.job import Job
from plotroom.devices.plotter.sending.plot import Plot
from plotroom.devices.profile import Profile
from plotroom.devices.profile_files import Device, load_profile
from plotroom.devices.registry import format_named
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, warn
from plotroom.display.style import check_range

# Files often touch the limits, or overstep them by a rounding.
_HARMLESS_MM = 1.0


def send(
    subject: Subject | bytes,
    port: str | Line,
    *,
    device: Device | None = None,
    paper: str | None = None,
    baud: int = DEFAULT_BAUD,
    handshake: str = "poll",
    timeout: float = DEFAULT_TIMEOUT,
    journal: str | os.PathLike[str] | None = None,
    resume: bool = False,
    operator: Operator | None = None,
    **options: Any,
) -> None:
    """Draw on the device at a port, and return when it has finished. Bytes are sent as they are.

    A plotter is asked what it is and what paper it holds, and nothing is drawn unless the job fits.
    With a `journal` file, a plot that is cut short can be finished with `resume`.
    """
    choices = WriteOptions.of(options | {"baud": baud})
    handshake, operator = handshake_named(handshake), operator or Operator()
    check_range("the timeout", timeout, 0.01, 3600)
    named = load_profile(device, paper) if device else None
    if handshake == PACED:
        named = named or load_profile("hp7475a", paper)
    with SerialLine(port, baud) if isinstance(port, str) else nullcontext(port) as line:
        if named is not None and not isinstance(named, PlotterProfile):
            if resume:
                raise InputError(
                    f"only a plotter's job can be resumed; send it to the {named.name} again"
                )
            line.obey_cts(handshake == "hardwire")
            pages = [subject] if isinstance(subject, bytes) else _pages(subject, named, choices)
            send_pages(pages, line, operator, between="The next page is ready")
            return
        path = Path(journal) if journal else None
        plot = Plot(
            line, named=named, handshake=handshake, timeout=timeout, journal=path, operator=operator
        )
        if resume:
            plot.resume()
        else:
            plot.start(
                lambda greeting: _job(subject, greeting, paper, choices, swap_pens=operator.present)
            )


def _pages(subject: Subject, profile: Profile, options: WriteOptions) -> list[bytes]:
    target = Target(format_named(profile.native_format), profile)
    drawing = target.drawing_of(subject, options)
    placed = replace(options, magnify=None, centre=False)
    return [target.encode(replace(drawing, pages=[page]), placed)[0] for page in drawing.pages]


def _job(
    subject: Subject | bytes,
    greeting: Greeting,
    paper: str | None,
    options: WriteOptions,
    *,
    swap_pens: bool,
) -> Job:
    found = greeting.profile
    if paper and paper.casefold() != found.paper.casefold():
        raise InputError(
            f"the plotter is set to {found.paper} paper, not {paper}; nothing was drawn"
        )
    width, height = found.sheet().size
    too_large = (
        f"does not fit the {width:.0f} x {height:.0f} mm of the plotter's {found.paper} paper"
    )
    if isinstance(subject, bytes):
        job = job_of_hpgl(subject, found, greeting.position)
        if job.machine.recorder.length_lost * found.unit > _HARMLESS_MM:
            raise InputError(
                f"the job {too_large}; load larger paper, or use --magnify fit and not --raw"
            )
        for remark in job.machine.tally.take():
            warn(f"the plotter will find fault: {remark}")
    else:
        drawing = Target(format_named("hpgl"), found).drawing_of(subject, options)
        _check_fit(drawing, (width, height), too_large)
        job = job_of_drawing(drawing, found, options, swap_pens=swap_pens)
    if not job.machine.sheets:
        raise InputError("the job draws nothing")
    return job


def _check_fit(drawing: Drawing, size: tuple[float, float], too_large: str) -> None:
    for page in drawing.pages:
        if ink := page.bounds:
            sides = zip(sorted((ink.width, ink.height)), sorted(size), strict=True)
            if any(side > room + _HARMLESS_MM for side, room in sides):
                raise InputError(
                    f"the drawing is {ink.width:.0f} x {ink.height:.0f} mm, and {too_large};"
                    " load larger paper, or use --magnify fit"
                )
