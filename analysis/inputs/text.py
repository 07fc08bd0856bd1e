"""The text of a file that someone typed or saved."""

import re

from plotroom.display.errors import InputError, warn
from plotroom.display.files import decode_text, marked_encoding


def text_of(data: bytes, encoding: str | None = None) -> str:
    """Return the text, saying so if its character code had to be guessed."""
    text = _decoded(data, encoding)
    if "\x00" in text:
        raise InputError("it is not text: it holds binary data; save it as CSV or plain text")
    return text


def lines_of_text(text: str) -> list[str]:
    """Return the lines, whatever ends them, without the mark that DOS puts after the last."""
    return text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n").split("\n")


def _decoded(data: bytes, encoding: str | None) -> str:
    if encoding or marked_encoding(data) or b"\x00" in data:
        return decode_text(data, encoding)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        start = error.start
    code, text = "UTF-8", data.decode(errors="replace")
    # A stray byte among good UTF-8 is damage, and no sign of another code.
    if len(text) - len(text.encode("ascii", "ignore")) <= 2 * text.count("\ufffd"):
        code, text = "Windows-1252", decode_text(data)
    line = data.count(b"\n", 0, start) + 1
    word = re.split(rb"[\r\n\t,;]", data[start : start + 24])[0].decode(code, "replace")
    warn(f"line {line}: read {word!r} as {code}; if that is wrong, give --encoding, such as cp1251")
    return text
