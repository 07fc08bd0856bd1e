"""The pages of a growing job, and what has changed since a browser last asked."""

import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

from plotroom.devices.profile import Profile
from plotroom.devices.replay.reels import Reel, reel_of
from plotroom.display.drawing import Page


class _Entry(NamedTuple):
    page: Page
    reel: Reel
    version: int


class Feed:
    """Setting `pages` costs nothing. They are packed only when a browser asks, on its thread."""

    def __init__(self, profile: Profile) -> None:
        self.pages: Sequence[Page] = ()
        self._profile = profile
        self._entries: list[_Entry] = []
        self._version = 0
        self._lock = threading.Lock()

    def since(self, version: int) -> dict[str, Any]:
        """Return the present version, and the pages from the `first` that is newer than that."""
        with self._lock:
            self._catch_up(self.pages)
            newer = (index for index, entry in enumerate(self._entries) if entry.version > version)
            first = next(newer, len(self._entries))
            reels = [entry.reel for entry in self._entries[first:]]
            return {"version": self._version, "first": first, "pages": reels}

    def _catch_up(self, pages: Sequence[Page]) -> None:
        entries = []
        for index, page in enumerate(pages):
            old = self._entries[index] if index < len(self._entries) else None
            if old and (old.page is page or old.page == page):
                entries.append(old._replace(page=page))
            else:
                entries.append(_Entry(page, reel_of(page, self._profile), self._version + 1))
        if [entry.version for entry in entries] != [entry.version for entry in self._entries]:
            self._version += 1
        self._entries = entries
