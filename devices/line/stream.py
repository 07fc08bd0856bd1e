"""Sending pages to a terminal or printer, which take bytes as fast as the line brings them."""

from collections.abc import Sequence

from plotroom.devices.line.cable import XOFF, XON
from plotroom.devices.line.operator import Operator
from plotroom.devices.line.port import BITS_A_BYTE, Line

# Little is written ahead of the line, so that Xoff and Ctrl-C take effect at once.
_CHUNK_SECONDS = 0.05


def send_pages(pages: Sequence[bytes], line: Line, operator: Operator, *, between: str) -> None:
    """Send each page at the line's own speed, asking the operator `between` them."""
    rate = line.baud / BITS_A_BYTE
    size = max(1, round(rate * _CHUNK_SECONDS))
    total, sent, stopped = sum(map(len, pages)), 0, False
    for number, page in enumerate(pages):
        if number:
            operator.ask(between)
        due = line.now()
        for start in range(0, len(page), size):
            chunk = page[start : start + size]
            line.write(chunk)
            due, sent = max(due, line.now() - _CHUNK_SECONDS) + len(chunk) / rate, sent + len(chunk)
            while stopped or line.now() < due:
                heard = line.read(_CHUNK_SECONDS if stopped else due - line.now())
                if XON in heard or XOFF in heard:
                    stopped = heard.rfind(XOFF) > heard.rfind(XON)
            operator.progress(sent / total, (total - sent) / rate)
