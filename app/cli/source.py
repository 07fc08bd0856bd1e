"""The flags that say how to read a picture or plot file."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from plotroom.api.reading import input_format, read
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.messages import working
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, about
from plotroom.display.files import MAX_FILE_BYTES, read_bytes


class Source:
    """How the user asked for input to be read."""

    def __init__(
        self,
        *,
        from_format: str | None = None,
        from_device: str | None = None,
        from_paper: str | None = None,
        page: int | None = None,
        **options: Any,
    ) -> None:
        self.settings: dict[str, Any] = options
        self.settings |= {"format": from_format, "device": from_device, "paper": from_paper}
        self._page = page

    def read(
        self, name: str, *, likely: Profile | None = None, content: bytes | None = None
    ) -> Drawing:
        """Read a file, or standard input if it is named `-`.

        If it is in the language of the `likely` device, it is taken to be meant for that one.
        """
        settings = dict(self.settings)
        with about("standard input" if name == "-" else name), working(f"reading {name}"):
            data = content_of(name) if content is None else content
            format = input_format(data, Path(name), settings.pop("format"))
            if likely and format.takes(likely):
                settings["device"] = settings["device"] or likely
            drawing = read(data, format=format.name, **settings)
        if self._page is None:
            return drawing
        if not 1 <= self._page <= len(drawing.pages):
            raise InputError(f"{name}: there is no page {self._page}; it has {len(drawing.pages)}")
        return replace(drawing, pages=[drawing.pages[self._page - 1]])


def content_of(name: str) -> bytes:
    """Return the bytes of a file, or of standard input if it is named `-`."""
    if name != "-":
        return read_bytes(name)
    data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    return data


source_flags = flag_set(
    "source",
    Source,
    flag("--from", "from_format", metavar="FORMAT", help="The input's format, if it is misjudged."),
    flag("--from-device", metavar="NAME", help="The device that the input was meant for."),
    flag("--from-paper", metavar="NAME", help="The paper that the input was meant for."),
    flag("--page", type=int, metavar="N", help="Take only this page of the input."),
    flag("--fills", type=choice("outline", "hatch", "ignore"), help="SVG fills.  [outline]"),
    flag("--encoding", metavar="CODE", help="A listing's character code, such as cp037."),
    flag("--record-length", type=int, metavar="N", help="The length of a listing's records."),
)
