"""The resume journal: a job, and how much of it the plotter has confirmed.

It holds the job's own bytes, so a plot is taken up exactly as it was begun, whatever has become of
the options or of plotroom since. `docs/formats.md` gives the layout.
"""

import hashlib
import os
import re
import time
import zlib
from pathlib import Path
from typing import BinaryIO, NamedTuple

import msgspec

from plotroom.devices.plotter.profile import Corners
from plotroom.devices.plotter.sending.job import Job
from plotroom.display.errors import InputError, about, warn
from plotroom.display.files import read_bytes, write_whole

VERSION = 1

_SIGNATURE = b"plotroom journal %d\n" % VERSION
_LAYOUT = re.compile(rb"plotroom journal (\d{1,9})\n(?:(\d{12} \d{12}) ([0-9a-f]{8})\n([^\n]*)\n)?")
_SYNC_SECONDS = 1.0


class Entry(msgspec.Struct, frozen=True):
    """What a journal says of its job."""

    identity: str
    limits: Corners
    pauses: dict[int, str]
    checksum: int


def journal_for(content: bytes) -> Path:
    """Return where the journal of an input is kept, unless the user names a place."""
    state = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA")
    folder = Path(state) if state else Path.home() / ".local" / "state"
    return folder / "plotroom" / f"{hashlib.sha256(content).hexdigest()[:20]}.journal"


class Unfinished(NamedTuple):
    entry: Entry
    data: bytes
    offset: int
    """All before this has been drawn, unless the plotter has since found something wrong."""
    sound: int
    """All before this had been drawn when the plotter was last found in good order."""


def _mark(offset: int, sound: int) -> bytes:
    digits = b"%012d %012d" % (offset, sound)
    return b"%s %08x\n" % (digits, zlib.crc32(digits))


def read_journal(path: Path) -> Unfinished:
    if not path.exists():
        raise InputError("there is no unfinished plot of this input to resume; send it afresh")
    with about(path):
        content = read_bytes(path)
        found = _LAYOUT.match(content)
        if found and int(found[1]) != VERSION:
            raise InputError(f"it is a version {int(found[1])} journal; upgrade plotroom to resume")
        try:
            if found and found[2] and zlib.crc32(found[2]) == int(found[3], 16):
                entry, data = msgspec.json.decode(found[4], type=Entry), content[found.end() :]
                offset, sound = map(int, found[2].split())
                if data and zlib.crc32(data) == entry.checksum and sound <= offset <= len(data):
                    return Unfinished(entry, data, offset, sound)
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
            pass
        raise InputError("the journal is damaged, so the plot cannot be resumed; send it afresh")


class Journal:
    """Keeps a job's progress on disk. With no path it keeps nothing."""

    def __init__(self, path: Path | None, job: Job, offset: int = 0) -> None:
        self.offset = self.sound = offset
        self._path = path
        self._file: BinaryIO | None = None
        self._synced = time.monotonic()
        if path is None:
            return
        profile = job.profile
        limits = profile.papers[profile.paper].limits
        entry = msgspec.json.encode(
            Entry(profile.identity, limits, job.pauses, zlib.crc32(job.data))
        )
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_whole({path: _SIGNATURE + _mark(offset, offset) + entry + b"\n" + job.data})
            self._file = path.open("r+b", buffering=0)
        except OSError as error:
            raise InputError(
                f"{path}: cannot keep the journal: {error.strerror}; use --journal"
            ) from error

    def record(self, offset: int, *, sound: bool = False) -> None:
        """Note that all before `offset` is on the paper, and whether the plotter is known sound."""
        marks = offset, offset if sound else self.sound
        changed = marks != (self.offset, self.sound)
        self.offset, self.sound = marks
        if not (self._file and changed):
            return
        try:
            self._file.seek(len(_SIGNATURE))
            self._file.write(_mark(*marks))
            if time.monotonic() - self._synced > _SYNC_SECONDS:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            # The plot matters more than its journal.
            warn(
                f"{self._path}: {error.strerror}; the plot goes on, but a resume would redraw more"
            )
            self.close()

    def close(self) -> None:
        if self._file:
            self._file.close()
            self._file = None

    def discard(self) -> None:
        self.close()
        if self._path:
            self._path.unlink(missing_ok=True)
