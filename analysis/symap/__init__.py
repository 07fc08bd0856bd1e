"""SYMAP: Harvard's line-printer maps, from its decks or from today's files."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis.symap.deck import read_deck
    from plotroom.analysis.symap.run import SymapRun, symap_of

__all__ = ["SymapRun", "read_deck", "symap_of"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, ["run", "deck"])
