"""One self-contained HTML page that shows how the plots of two folders differ."""

import base64
from collections import Counter
from dataclasses import replace
from html import escape
from importlib.resources import files

from plotroom.api.target import Subject, Target
from plotroom.comparison.folders import Pair
from plotroom.devices.options import WriteOptions
from plotroom.devices.registry import format_named
from plotroom.display.errors import collect_warnings

_PAGES_SHOWN = 4
_PICTURE = WriteOptions(pixels=1400)


class Report:
    """Pairs are added one at a time, so that only their pictures are kept."""

    def __init__(self, first: str, second: str) -> None:
        self._names = first, second
        self._counts: Counter[str] = Counter()
        self._sections: list[str] = []
        self._equal: list[str] = []

    def add(self, pair: Pair) -> None:
        self._counts[pair.status] += 1
        name = escape(pair.name)
        if pair.status == "equal":
            self._equal.append(f"<li>{name} <small>{escape(str(pair))}</small></li>")
            return
        self._sections.append(
            f'<section><h2><span class="{pair.status}">{pair.status}</span> {name}</h2>'
            f'<pre>{escape(str(pair))}</pre><div class="pictures">{_figures(pair)}</div></section>'
        )

    def html(self) -> bytes:
        first, second = map(escape, self._names)
        tally = " ".join(f'<span class="{key}">{n} {key}</span>' for key, n in self._counts.items())
        equal = f"<section><h2>Equal</h2><ul>{''.join(self._equal)}</ul></section>"
        page = (files("plotroom.comparison") / "report.html").read_text(encoding="utf-8")
        return page.format(
            style=(files("plotroom.comparison") / "report.css").read_text(encoding="utf-8"),
            title=f"{first} against {second}",
            tally=tally,
            sections="\n".join([*self._sections, equal if self._equal else ""]),
        ).encode(errors="replace")


def _figures(pair: Pair) -> str:
    found = pair.comparison
    numbers = [1] if found is None else sorted({place.page for place in found.places})
    differences = () if found is None else found.draw().pages
    figures = []
    for index, number in enumerate(numbers[:_PAGES_SHOWN]):
        for role, drawing in (("First", pair.expected), ("Second", pair.actual)):
            if drawing and number <= len(drawing.pages):
                page = replace(drawing, pages=[drawing.pages[number - 1]])
                figures.append(_figure(f"{role}, page {number}", page))
        if differences:
            figures.append(_figure(f"Difference, page {number}", differences[index]))
    return "".join(figures)


def _figure(caption: str, subject: Subject) -> str:
    with collect_warnings():
        (png,) = Target(format_named("png")).encode(subject, _PICTURE)
    source = "data:image/png;base64," + base64.b64encode(png).decode()
    return (
        f'<figure tabindex="0"><img alt="{caption}" src="{source}">'
        f"<figcaption>{caption}</figcaption></figure>"
    )
