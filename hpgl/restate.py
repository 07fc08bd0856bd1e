"""A machine's state as the HP-GL that brings another to it, without drawing anything."""

from collections.abc import Iterator

from plotroom.display.polylines import Box
from plotroom.hpgl.charsets import LATIN_1, SYMBOL_SETS
from plotroom.hpgl.instructions.labels import cells_from_margin
from plotroom.hpgl.lexer import ETX
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.settings import Fills, Font, Lettering, Lines, Palette, Status

_LONGEST_SKIP = 100


def _say(mnemonic: str, *numbers: float) -> bytes:
    written = (f"{number:.4f}".rstrip("0").rstrip(".") for number in numbers)
    return f"{mnemonic}{','.join(written)};".encode()


def restate(machine: Machine) -> bytes:
    """Return what follows `IN` or `DF`. Only what differs from the defaults is said."""
    parts = [b"PU;", *_frame(machine), *_pens(machine), *_lines(machine), *_fills(machine)]
    return b"".join([*parts, *_lettering(machine), *_place(machine)])


def _frame(machine: Machine) -> Iterator[bytes]:
    frame, model = machine.frame, machine.model
    if frame.bed != model.bed:
        yield _say("PS", *frame.bed.limits[2:] if model.hpgl2 else [0 if frame.bed.large else 4])
    turn = _say("RO", 90 * frame.turns if model.hpgl2 else 90) * bool(frame.turns)
    if frame.given_corners is None and frame.corners == frame.bed.corners:
        yield turn
    else:
        yield _corners(machine) + (turn or b"RO0;" * model.knows("RO"))
    if frame.window:
        yield _say("IW", *frame.window)
    if machine.status.error_mask != Status.error_mask:
        yield _say("IM", machine.status.error_mask)


def _corners(machine: Machine) -> bytes:
    """Set P1 and P2. IP takes only points on the paper, yet a shift or turn can carry them off."""
    corners, limits = machine.frame.given_corners or machine.frame.corners, machine.frame.bed.limits
    if machine.model.hpgl2 or _on_paper(corners, limits):
        return _say("IP", *corners)
    spread = Box(0, 0, abs(corners.width), abs(corners.height))
    turned = Box(limits.y0, limits.x0, limits.y1, limits.x1)

    def given(box: Box, *numbers: float) -> bytes:
        turn = b"RO0;" if _on_paper(box, limits) or not _on_paper(box, turned) else b"RO90;"
        return turn * machine.model.knows("RO") + _say("IP", *numbers)

    # The distance between them is set first, about the paper's corner, and then P1 takes P2 along.
    corner = limits if spread.x1 <= limits.width and spread.y1 <= limits.height else turned
    x, y = corner.x0 + max(-corners.width, 0), corner.y0 + max(-corners.height, 0)
    sized = Box(x, y, x + corners.width, y + corners.height)
    return given(sized, *sized) + given(Box(*corners[:2], *corners[:2]), *corners[:2])


def _on_paper(corners: Box, limits: Box) -> bool:
    return limits.holds(corners) and limits.holds(Box(*corners[2:], *corners[:2]))


def _pens(machine: Machine) -> Iterator[bytes]:
    palette = machine.palette
    if palette.size != Palette.size:
        yield _say("NP", palette.size)
    yield from (_say("PC", number, *colour) for number, colour in palette.colours.items())
    if palette.ranges != Palette.ranges:
        yield _say("CR", *palette.ranges)
    if palette.widths_are_relative:
        yield _say("WU", 1)
    for mnemonic, values in (("PW", palette.widths), ("VS", machine.lines.speeds)):
        for pen, value in values.items():
            yield _say(mnemonic, value) if pen is None else _say(mnemonic, value, pen)
    if machine.model.knows("SP"):
        yield _say("SP", machine.pen)


def _lines(machine: Machine) -> Iterator[bytes]:
    lines = machine.lines
    yield from (_say("UL", number, *gaps) for number, gaps in lines.patterns.items())
    if (kind := lines.earlier_type if lines.type is None else lines.type) is not None:
        yield _say("LT", kind, lines.length, *[lines.length_in_mm] * machine.model.hpgl2)
        yield b"LT;" * (lines.type is None)
    if lines.ticks != Lines.ticks:
        yield _say("TL", *lines.ticks)
    yield b"CT1;" * lines.chords_by_deviation


def _fills(machine: Machine) -> Iterator[bytes]:
    fills = machine.fills
    for kind, (spacing, angle) in fills.options.items():
        if spacing is not None:
            yield _say("FT", kind or 3, spacing, angle)
    if fills.options:
        yield _say("FT", fills.type)
    if fills.thickness != Fills.thickness:
        yield _say("PT", fills.thickness)
    if any(fills.anchor):
        yield _say("AC", *fills.anchor)


def _lettering(machine: Machine) -> Iterator[bytes]:
    lettering, usual = machine.lettering, Lettering()
    if lettering.size and (
        machine.model.hpgl2 or lettering.size != (0.75, 1.5) or not lettering.size_is_relative
    ):
        yield _say("SR" if lettering.size_is_relative else "SI", *lettering.size)
    if lettering.direction != usual.direction:
        yield _say("DR" if lettering.direction_is_relative else "DI", *lettering.direction)
    for mnemonic, values, default in (
        ("SL", (lettering.slant,), (usual.slant,)),
        ("LO", (lettering.origin,), (usual.origin,)),
        ("ES", lettering.extra_space, usual.extra_space),
        ("DV", (lettering.path, lettering.feeds_backwards), (0, False)),
    ):
        if values != default:
            yield _say(mnemonic, *values)
    if (terminator := machine.lexer.terminator) != ETX:
        yield (
            b"DT"
            + terminator
            + (b",0;" if machine.model.hpgl2 and lettering.draws_terminator else b";")
        )
    if lettering.stored and machine.model.knows("BL"):
        yield b"BL" + lettering.stored.replace(terminator, b"") + terminator


def _font(machine: Machine, font: Font, *, alternate: bool) -> bytes:
    if not machine.model.hpgl2:
        return _say("CA" if alternate else "CS", font.character_set)
    numbers = {own: number for number, own in SYMBOL_SETS.items()} | {LATIN_1: LATIN_1}
    kinds = 1, numbers.get(font.character_set, 277), 2, font.proportional, 3, font.per_inch
    return _say("AD" if alternate else "SD", *kinds, 4, font.points)


def _place(machine: Machine) -> Iterator[bytes]:
    """Put the pen back, by way of the margin, and then set what would have disturbed that."""
    cells, margin = cells_from_margin(machine)
    yield _say("PA", *map(round, margin))
    while abs(cells) > 1e-4:
        skip = max(-_LONGEST_SKIP, min(cells, _LONGEST_SKIP))
        cells -= skip
        yield _say("CP", skip, 0)
    if machine.frame.scaling:
        yield _say("SC", *machine.frame.scaling)
    byte, character_set = machine.lines.symbol
    if byte:
        yield _font(machine, Font(character_set), alternate=False) * bool(character_set)
        yield b"SM" + byte + b";"
    for alternate, font in enumerate(machine.lettering.fonts):
        if font != Font() or (character_set and not alternate):
            yield _font(machine, font, alternate=bool(alternate))
    yield b"SA;" * machine.lettering.alternate + b"PR;" * machine.relative + b"PD;" * machine.down
