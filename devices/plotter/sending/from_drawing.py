"""The job that draws a picture, with pauses for paper and pens."""

from dataclasses import replace

from plotroom.devices.options import WriteOptions
from plotroom.devices.plotter.passes import Pass, plan_passes
from plotroom.devices.plotter.pens import colour_name
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.plotter.sending.job import FRESH_SHEET, Job
from plotroom.devices.plotter.writer import opening, sheet_parts
from plotroom.display.drawing import Drawing
from plotroom.display.style import CAROUSEL


def job_of_drawing(
    drawing: Drawing, profile: PlotterProfile, options: WriteOptions, *, swap_pens: bool
) -> Job:
    """Return the job that draws a picture. With `swap_pens`, the carousel may be reloaded."""
    pens = max(profile.pens, len(CAROUSEL)) if swap_pens else None
    sheets = [passes for passes in plan_passes(drawing, profile, options, pens=pens) if passes]
    data, pauses, loaded = bytearray(), {}, 0
    for number, passes in enumerate(sheets):
        requests = [FRESH_SHEET] if number and not profile.feeds_paper else []
        data += b"PG;\n" if number and profile.feeds_paper else b""
        for count, (load, group) in enumerate(_loads(passes, profile)):
            if load != loaded:
                requests.append(_pen_request(group, profile))
            if requests:
                pauses[len(data)] = ". ".join(requests)
            held = [replace(p, pen=replace(p.pen, number=_stall(p, profile))) for p in group]
            parts = b"".join(sheet_parts(held, profile, options))
            data += parts.removeprefix(opening(profile)) if count else parts
            requests, loaded = [], load
    return Job(bytes(data) + b"PG;\n" * profile.feeds_paper, pauses, profile)


def _stall(each: Pass, profile: PlotterProfile) -> int:
    return (each.pen.number - 1) % profile.pens + 1


def _loads(passes: list[Pass], profile: PlotterProfile) -> list[tuple[int, list[Pass]]]:
    """Group passes by which filling of the carousel they need."""
    loads: dict[int, list[Pass]] = {}
    for each in passes:
        loads.setdefault((each.pen.number - 1) // profile.pens, []).append(each)
    return sorted(loads.items())


def _pen_request(group: list[Pass], profile: PlotterProfile) -> str:
    colours = {_stall(each, profile): colour_name(profile.ink(each.pen.number)) for each in group}
    if profile.pens == 1:
        return f"Fit the {colours[1]} pen"
    return "Put " + ", ".join(f"{name} in stall {stall}" for stall, name in colours.items())
