"""The maps that `plotroom demo` draws, and the data that they and the manual use."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from plotroom.display.drawing import Drawing, Sheet

DATA = Path(__file__).parent / "data"
_TOPICS = ("terrain", "surfaces", "zones")

Example = Callable[[Sheet], Drawing]


def examples() -> dict[str, Callable[[], Example]]:
    """Return, by name, a function that works out each example."""
    topics = (import_module(f"{__name__}.{topic}") for topic in _TOPICS)
    return {name: example for topic in topics for name, example in topic.EXAMPLES.items()}
