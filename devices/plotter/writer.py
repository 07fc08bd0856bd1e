"""A drawing as the HP-GL of one model, using no instruction that the model lacks."""

from collections.abc import Iterator

from plotroom.devices.options import WriteOptions
from plotroom.devices.plotter.passes import Pass, plan_passes
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.display.drawing import Drawing
from plotroom.display.errors import warn
from plotroom.display.style import Pen
from plotroom.hpgl.writer import write_lines


def write_hpgl(drawing: Drawing, profile: PlotterProfile, options: WriteOptions) -> bytes:
    sheets = plan_passes(drawing, profile, options)
    sheets = [passes for passes in sheets if passes] or [[]]
    if len(sheets) > 1 and not profile.feeds_paper:
        warn(
            f"there are {len(sheets)} sheets and the {profile.name} cannot change its paper:"
            " `plotroom send` pauses between them, but a plain copy would draw them all on one"
        )
    between = b"PG;\n" if profile.has("PG") else b""
    job = between.join(b"".join(sheet_parts(passes, profile, options)) for passes in sheets)
    return job + (between if profile.language == "hpgl2" else b"")


def sheet_parts(
    passes: list[Pass], profile: PlotterProfile, options: WriteOptions
) -> Iterator[bytes]:
    yield opening(profile)
    held = None
    for each in passes:
        yield take_pen(each.pen, held, profile)
        relative = options.relative and profile.has("PR")
        yield write_lines(each.lines, longest=profile.longest_instruction, relative=relative)
        held = each.pen
    yield closing(profile)


def opening(profile: PlotterProfile) -> bytes:
    """Return the start of a sheet. The size in it tells a reader the plotter and the paper."""
    limits = profile.papers[profile.paper].limits
    if profile.language == "hpgl2":
        size = b"PS%d,%d;" % limits[2:] if profile.has("PS") else b""
        palette = b"NP%d;" % (profile.pens + 1) if profile.has("NP") else b""
        round_nib = b"LA1,4,2,4;" if profile.has("LA") else b""
        return b"BP;" * profile.has("BP") + b"IN;" + size + palette + round_nib + b"\n"
    return b"IN;" + (b"IW%d,%d,%d,%d;" % limits if profile.has("IW") else b"") + b"\n"


def closing(profile: PlotterProfile) -> bytes:
    return b"PU;SP0;\n" if profile.has("SP") else b"PU;\n"


def take_pen(pen: Pen, held: Pen | None, profile: PlotterProfile) -> bytes:
    """Return what changes from one pen to another. The pen is lifted first, or it would blot."""
    if pen == held:
        return b""
    parts = [b"PU;"]
    if profile.language == "hpgl2":
        parts += [b"PC%d,%d,%d,%d;" % (pen.number, *pen.ink)] * profile.has("PC")
        parts += [b"PW%g;" % round(pen.width, 3)] * profile.has("PW")
    if profile.has("SP") and (held is None or held.number != pen.number):
        parts.append(b"SP%d;" % pen.number)
    if pen.speed != (held and held.speed) and profile.has("VS"):
        parts.append(b"VS%g;" % round(pen.speed, 2) if pen.speed else b"VS;")
    return b"".join(parts) + b"\n"
