"""The commands of `zones explore`, after INPOM and CAMS."""

import re
import shlex
from collections.abc import Callable, Sequence
from typing import Any, get_args

import numpy as np

from plotroom.analysis.maps.classing import Classing
from plotroom.analysis.reports import written
from plotroom.analysis.zones.maps.choropleth import Show, ZoneMap, map_zones
from plotroom.analysis.zones.topology import Zones
from plotroom.api.sending import send
from plotroom.cli.handover import Handover
from plotroom.cli.outputs import Outputs
from plotroom.cli.tables import Styled
from plotroom.devices.profile_files import load_profile
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Point

_HELP = {
    "variable [VALUE]": "Map a column, or arithmetic on columns. Alone, list the columns.",
    "classes N|KIND|LIMITS": "A number, and equal, quantile or natural; or three or more limits.",
    "shading KIND": ", ".join(get_args(Show)) + ".",
    "window [W S E N|ZONE]": "Show some ground, or one zone. Alone, show it all.",
    "select [TEST]": "Keep the zones that pass a test. Alone, keep them all.",
    "detail [1-10]": "Thin the boundaries.",
    "labels [COLUMN]": "Write a column in the zones. Alone, take it away.",
    "title [TEXT]": "Set the title.",
    "identify [X Y]": "Name the zone under the crosshair, or at a place.",
    "map": "Draw it again.",
    "list": "Print the classes.",
    "plot FILE [DEVICE [PAPER]]": "Write the same map for a plotter, or as any picture.",
    "transmit PORT [DEVICE [PAPER]]": "Draw it on the plotter at a serial port.",
    "undo": "Take back the last change.",
    "help": "This list. Any command may be cut short, and several parted by semicolons.",
    "quit": "Leave.",
}


class Screen:
    """Where the map is drawn. This one shows nothing."""

    def show(self, drawing: Drawing) -> None:
        pass

    def pick(self) -> Point:
        raise InputError("only xterm has a crosshair; give a place, as in `identify 300 200`")


def _completed(word: str, names: Sequence[str], what: str) -> str:
    found = [name for name in names if name.casefold() == word.casefold()]
    found = found or [name for name in names if name.casefold().startswith(word.casefold())]
    if len(found) > 1:
        raise InputError(f"{word!r} could be {' or '.join(found)}")
    if not found:
        raise unknown(what, word, names)
    return found[0]


def _numbers(text: str) -> list[float] | None:
    try:
        return [float(word) for word in text.replace(",", " ").split()]
    except ValueError:
        return None


class Session:
    """A change counts only once the map has been drawn with it."""

    def __init__(
        self,
        zones: Zones,
        theme: dict[str, Any],
        style: dict[str, Any],
        screen: Screen,
        inputs: Sequence[str | None],
    ) -> None:
        self.ended = False
        self._zones, self._screen, self._inputs = zones, screen, inputs
        self._sheet = load_profile("tek4014").sheet()
        self._styles = {*style, "window", "title"}
        self._history = [theme | style]

    def run(self, line: str) -> str:
        """Carry out a line of commands, and return what there is to say."""
        answers = []
        for command in re.findall(r"""(?:"[^"]*"|[^;])+""", line) or ["help"]:
            if found := re.fullmatch(r"\s*([^\s#]\S*)\s*(.*?)\s*", command):
                verb = _completed(
                    found[1].replace("?", "help"), [each.split()[0] for each in _HELP], "command"
                )
                action: Callable[[str], str | None] = getattr(self, f"_{verb}")
                answers.append(action(found[2]))
        return "\n".join(filter(None, answers))

    def _mapped(self, state: dict[str, Any]) -> tuple[ZoneMap, dict[str, Any]]:
        theme = {key: value for key, value in state.items() if value is not None}
        style = {key: theme.pop(key) for key in self._styles & theme.keys()}
        zones = self._zones.where(theme.pop("where")) if "where" in theme else self._zones
        zones = zones.reduce(detail=theme.pop("detail")) if "detail" in theme else zones
        return map_zones(zones, **theme), style

    def _change(self, **changes: Any) -> None:
        state = self._history[-1] | changes
        self._draw(state)
        self._history.append(state)

    def _draw(self, state: dict[str, Any]) -> None:
        mapped, style = self._mapped(state)
        self._screen.show(mapped.draw(self._sheet, **style))

    def _column(self, text: str) -> str:
        return (
            _completed(text, self._zones.table.names, "column")
            if text.isidentifier() and text != "area"
            else text
        )

    def _variable(self, text: str) -> str | None:
        if not text:
            return ", ".join(self._zones.table.names)
        self._change(value=self._column(text), name=None, levels=None, dot=None)
        return None

    def _classes(self, text: str) -> None:
        if len(limits := _numbers(text) or []) > 1:
            return self._change(levels=limits, show="classes")
        changes: dict[str, Any] = {"levels": None, "show": "classes"}
        for word in text.split():
            number = word.isascii() and word.isdigit() and len(word) < 9
            changes |= (
                {"classes": int(word)}
                if number
                else {"classing": _completed(word, get_args(Classing), "way of classing")}
            )
        return self._change(**changes)

    def _shading(self, text: str) -> None:
        self._change(show=_completed(text, get_args(Show), "shading"))

    def _window(self, text: str) -> None:
        corners, keys = _numbers(text), self._zones.keys
        if text and len(corners or ()) != 4:
            zone = self._zones.polygons[list(keys).index(_completed(text, keys, "zone"))]
            corners = list(zone.buffer(0.2 * np.sqrt(zone.area)).bounds)
        self._change(window=corners or None)

    def _select(self, text: str) -> None:
        self._change(where=text or None)

    def _detail(self, text: str) -> None:
        if text and not re.fullmatch(r"[0-9]{1,2}", text):
            raise InputError("the level of detail is from 1 to 10")
        self._change(detail=int(text) if text else None)

    def _labels(self, text: str) -> None:
        self._change(labels=self._column(text) or None)

    def _title(self, text: str) -> None:
        self._change(title=text.strip('"') or None)

    def _identify(self, text: str) -> str:
        (mapped, style), place = self._mapped(self._history[-1]), _numbers(text)
        if text and len(place or ()) != 2:
            raise InputError("give an x and a y, or nothing for the crosshair")
        zone = (
            int(mapped.zones.locate(*place))
            if place
            else mapped.zone_at(*self._screen.pick(), self._sheet, **style)
        )
        if zone < 0:
            return "No zone is there."
        if mapped.values is None:
            return mapped.zones.keys[zone]
        value = mapped.values[zone].item()
        said = written(value) if value == value and value != "" else "missing"
        return f"{mapped.zones.keys[zone]}: {mapped.name} is {said}"

    def _map(self, text: str) -> None:
        self._draw(self._history[-1])

    def _list(self, text: str) -> str:
        return self._mapped(self._history[-1])[0].summary()

    def _destination(self, text: str) -> tuple[Styled, str, str | None, str | None]:
        try:
            name, device, paper = (*shlex.split(text), None, None)[:3]
        except ValueError:
            raise InputError("name where it goes, and perhaps a device and a paper") from None
        mapped, style = self._mapped(self._history[-1])
        return Styled(mapped.draw, style), str(name), device, paper

    def _plot(self, text: str) -> str:
        subject, name, device, paper = self._destination(text)
        outputs = Outputs(output=[name], device=device, paper=paper)
        Handover().check(outputs, *self._inputs)
        outputs.write(subject)
        return f"Wrote {name}."

    def _transmit(self, text: str) -> str:
        subject, port, device, paper = self._destination(text)
        send(subject, port, device=device, paper=paper)
        return f"Drawn on {port}."

    def _undo(self, text: str) -> None:
        if len(self._history) == 1:
            raise InputError("there is nothing to take back")
        self._history.pop()
        self._map(text)

    def _help(self, text: str) -> str:
        width = max(map(len, _HELP))
        return "\n".join(
            f"{usage:{width}}  {words}"
            for usage, words in _HELP.items()
            if usage.startswith(text.lower())
        )

    def _quit(self, text: str) -> None:
        self.ended = True
