"""The instructions that set the size, direction, origin and character set of lettering."""

from plotroom.hpgl.charsets import KNOWN_SETS, LATIN_1, SYMBOL_SETS
from plotroom.hpgl.faults import Error, Refusal
from plotroom.hpgl.instructions.table import instruction
from plotroom.hpgl.lexer import ETX
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.settings import Font
from plotroom.hpgl.tokens import Instruction


def _decimals(given: Instruction) -> None:
    if any(not -128 <= number < 128 for number in given.numbers):
        raise Refusal


@instruction("SI SR", 0, 2)
def size(machine: Machine, given: Instruction) -> None:
    _decimals(given)
    lettering = machine.lettering
    lettering.size_is_relative = given.mnemonic == "SR"
    if given.numbers:
        lettering.size = given.numbers[0], given.numbers[1]
    elif lettering.size_is_relative:
        lettering.size = 0.75, 1.5
    elif machine.model.hpgl2:
        lettering.size = None
    else:
        lettering.size = (0.285, 0.375) if machine.frame.bed.large else (0.187, 0.269)


@instruction("DI DR", 0, 2)
def direction(machine: Machine, given: Instruction) -> None:
    run, rise = given.numbers or (1.0, 0.0)
    if max(abs(run), abs(rise)) < 0.0004:
        raise Refusal
    machine.lettering.direction = run, rise
    machine.lettering.direction_is_relative = given.mnemonic == "DR"
    machine.margin = machine.position


@instruction("SL", 0, 1)
def slant(machine: Machine, given: Instruction) -> None:
    _decimals(given)
    machine.lettering.slant = given.numbers[0] if given.numbers else 0.0


@instruction("LO", 0, 1)
def label_origin(machine: Machine, given: Instruction) -> None:
    origin = int(given.numbers[0]) if given.numbers else 1
    if not (1 <= origin <= 19 and origin != 10) and origin != 21:
        raise Refusal
    machine.lettering.origin = 1 if origin == 21 else origin
    machine.margin = machine.position


@instruction("ES", 0, 1, 2)
def extra_space(machine: Machine, given: Instruction) -> None:
    _decimals(given)
    across, down = (*given.numbers, 0.0, 0.0)[:2]
    machine.lettering.extra_space = across, down


@instruction("DV", 0, 1, 2)
def text_path(machine: Machine, given: Instruction) -> None:
    path, backwards = (*given.numbers, 0, 0)[:2]
    if path not in (0, 1, 2, 3):
        raise Refusal
    machine.lettering.path, machine.lettering.feeds_backwards = int(path), backwards == 1
    machine.margin = machine.position


@instruction("DT", 0, 1)
def define_terminator(machine: Machine, given: Instruction) -> None:
    if machine.model.hpgl2:
        machine.lettering.draws_terminator = list(given.numbers) == [0]
        if given.text == b";":
            machine.lexer.terminator = ETX
            return
    if given.text in (b"", b"\x00", b"\x05", b"\x1b"):
        raise Refusal
    machine.lexer.terminator = given.text


@instruction("CS CA", 0, 1)
def designate_set(machine: Machine, given: Instruction) -> None:
    number = int(given.numbers[0]) if given.numbers else 0
    if number not in (machine.model.character_sets or KNOWN_SETS):
        raise Refusal(Error.UNKNOWN_CHARACTER_SET)
    machine.lettering.fonts[given.mnemonic == "CA"].character_set = number


@instruction("SS SA", 0)
def select_set(machine: Machine, given: Instruction) -> None:
    machine.lettering.alternate = given.mnemonic == "SA"


@instruction("SD AD", *range(0, 15, 2))
def define_font(machine: Machine, given: Instruction) -> None:
    font = machine.lettering.fonts[given.mnemonic == "AD"]
    kinds = dict(zip(given.numbers[0::2], given.numbers[1::2], strict=True))
    if not (0.01 <= kinds.get(3, 1) <= 1000 and 0 < kinds.get(4, 1) <= 10_000):
        raise Refusal
    if not kinds:
        vars(font).update(vars(Font()))
    if 1 in kinds:
        font.character_set = LATIN_1 if kinds[1] == LATIN_1 else SYMBOL_SETS.get(int(kinds[1]), 0)
    font.proportional = bool(kinds.get(2, font.proportional))
    font.per_inch, font.points = kinds.get(3, font.per_inch), kinds.get(4, font.points)


@instruction("SM", 0)
def symbol_mode(machine: Machine, given: Instruction) -> None:
    printing = b"!" <= given.text <= b"~" and given.text != b";"
    machine.lines.symbol = (
        (given.text, machine.lettering.font.character_set) if printing else (b"", 0)
    )
