"""The one way in and out of files: bounded reads, text in any marked encoding, whole writes."""

import codecs
import os
import re
import stat
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from plotroom.display.errors import InputError, warn

MAX_FILE_BYTES = 512 * 2**20

# The UTF-32 marks come first because one of them begins with a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: str | os.PathLike[str], *, limit: int = MAX_FILE_BYTES) -> bytes:
    """Return a file's content, refusing more than `limit` bytes."""
    try:
        with Path(path).open("rb") as file:
            too_big = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_big else file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from error
    if too_big or len(data) > limit:
        raise InputError(f"it is larger than the limit of {limit / 2**20:g} MB")
    return data


def marked_encoding(data: bytes) -> str | None:
    """Return the Unicode encoding that a byte-order mark, or UTF-16's zero bytes, reveal."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:256]
    even, odd = head[0::2], head[1::2]
    for low, high, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if len(high) >= 2 and high.count(0) > 0.9 * len(high) and 0 not in low:
            return encoding
    return None


def decode_text(data: bytes, encoding: str | None = None) -> str:
    """Decode a typed or saved file: as told, as marked, as UTF-8, or else as Windows-1252.

    Line ends are left alone.
    """
    encoding = encoding or marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8").removeprefix("\ufeff")
    except LookupError:
        raise InputError(f"there is no text encoding {encoding!r}; try utf-8 or cp1252") from None
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"byte {error.start} is not valid {encoding} text") from error
    return data.decode("cp1252", errors="replace")


def decode_or_warn(data: bytes, encoding: str | None = None) -> str:
    """Decode as `decode_text` does, and say so if the code had to be guessed."""
    text = decode_text(data, encoding)
    if not (encoding or marked_encoding(data)) and text.encode() != data:
        warn("it is not UTF-8, so it was read as Windows-1252")
    return text


def parse_toml(data: bytes) -> dict[str, Any]:
    """Return the settings in a TOML file, whichever editor saved it."""
    import tomllib

    text = decode_or_warn(data)
    try:
        return tomllib.loads(re.sub("\r\n?", "\n", text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid TOML: {error}") from error


def write_whole(files: Mapping[Path, bytes]) -> None:
    """Write several files so that a failure or an interrupt leaves every earlier file as it was."""
    drafts: dict[Path, Path] = {}
    streams: dict[Path, bytes] = {}
    path = None
    try:
        for path, data in files.items():
            if path.is_dir():
                raise InputError(f"{path}: cannot write it: it is a folder")
            if path.exists() and not path.is_file():
                streams[path] = data  # Renaming over a pipe or a device would destroy it.
                continue
            target = path.resolve()
            drafts[target] = target.with_name(f".{target.name[:200]}.{os.getpid()}.part")
            _write_draft(drafts[target], data, like=target)
        for path, data in streams.items():
            path.write_bytes(data)
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        cause = "its folder does not exist" if isinstance(error, FileNotFoundError) else None
        raise InputError(f"{path}: cannot write it: {cause or error.strerror}") from error
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()


def _write_draft(draft: Path, data: bytes, *, like: Path) -> None:
    with draft.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    if like.exists():
        draft.chmod(stat.S_IMODE(like.stat().st_mode))
