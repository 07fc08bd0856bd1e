"""Mainframe records: of fixed length, or each led by a word that gives its length."""

from collections.abc import Iterator, Sequence

from plotroom.devices.printer.profile import MAX_COLUMNS
from plotroom.display.errors import InputError, warn

EBCDIC = "cp037"

_USUAL_LENGTHS = (133, 121, 81)
_WIDE_LENGTHS, _NARROW_LENGTHS = range(100, MAX_COLUMNS + 100), range(99, 20, -1)
_WORD = 4


def likely_encoding(data: bytes) -> str:
    """Tell EBCDIC from records that were translated on their way off the mainframe."""
    head = data[:65536]
    ascii_like = len(head) - len(head.translate(None, bytes(range(0x20, 0x40))))
    ebcdic_like = len(head) - len(head.translate(None, bytes([0x40, *range(0xC1, 0xFA)])))
    return "latin-1" if ascii_like > ebcdic_like else EBCDIC


def fixed_length(data: bytes, controls: bytes) -> int | None:
    """Return the likeliest length at which the records start with controls, if there is one."""

    def firsts(length: int) -> bytes:
        return data[: 5000 * length : length]

    def fits(length: int) -> bool:
        return 50 * len(firsts(length).translate(None, controls)) <= len(firsts(length))

    usual, wide, narrow = (
        [length for length in lengths if len(data) % length == 0]
        for lengths in (_USUAL_LENGTHS, _WIDE_LENGTHS, _NARROW_LENGTHS)
    )
    cut_short = [length for length in _USUAL_LENGTHS if len(data) > 3 * length]
    for lengths in (usual, cut_short + wide, narrow):
        # A blank is a control too, and is everywhere, so only the other controls are evidence.
        if found := list(filter(fits, lengths)):
            return max(found, key=lambda length: len(firsts(length).translate(None, b"\x40\x20")))
    return None


def split_fixed(data: bytes, length: int) -> list[bytes]:
    if spare := len(data) % length:
        warn(
            f"the last record has {spare} bytes and the others {length}: the file was cut short,"
            " or needs another --record-length"
        )
    return [data[start : start + length] for start in range(0, len(data), length)]


def join_fixed(records: Sequence[bytes], columns: int, controls: bytes) -> bytes:
    """Pad records to the printer's width or the longest one's, whichever is more."""
    least = max(columns + 1, *map(len, records))
    # Nothing in the file gives its length, so one that would be misjudged is passed over.
    for length in (*range(least, least + 20), least):
        data = b"".join(record.ljust(length, b"\x40") for record in records)
        if fixed_length(data, controls) == length:
            break
    if length != columns + 1:
        warn(f"the records are {length} bytes long, not the printer's usual {columns + 1}")
    return data


def split_variable(data: bytes) -> Iterator[bytes]:
    """Yield records without their length words, whether or not they are grouped in blocks."""
    blocked = _is_blocked(data)
    for start, end in _spans(data, 0, len(data)):
        for first, last in _spans(data, start, end) if blocked else [(start, end)]:
            yield data[first:last]


def join_variable(records: Sequence[bytes]) -> bytes:
    return b"".join((len(each) + _WORD).to_bytes(2) + b"\0\0" + each for each in records)


def _is_blocked(data: bytes) -> bool:
    try:
        return bool(list(_spans(data, *next(_spans(data, 0, len(data)), (0, 0)))))
    except InputError:
        return False


def _spans(data: bytes, start: int, end: int) -> Iterator[tuple[int, int]]:
    while start < end:
        word = data[start : start + _WORD]
        length = int.from_bytes(word[:2])
        if length < _WORD or word[2:] != b"\0\0":
            raise InputError(
                f"byte {start}: {word.hex(' ')} is not a record's length word; transfer the file"
                " in binary with its record descriptors, or name its format with --from"
            )
        if start + length > end:
            raise InputError(
                f"byte {start}: the record is {length} bytes long but only {end - start} are"
                " left; the file was cut short"
            )
        yield start + _WORD, start + length
        start += length
