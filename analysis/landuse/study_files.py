"""A study in one TOML file, which may name grids and decks of cards beside it."""

import os
import re
from pathlib import Path
from typing import Any, TypeVar

import msgspec
import numpy as np

from plotroom.analysis.inputs.grid_files import read_grid
from plotroom.analysis.inputs.text import text_of
from plotroom.analysis.landuse import decks
from plotroom.analysis.landuse.models import Layer, System, Use, whole_numbers
from plotroom.analysis.landuse.study import Study
from plotroom.display.errors import InputError, about, unknown
from plotroom.display.files import parse_toml, read_bytes
from plotroom.display.polylines import Ints
from plotroom.display.style import check_range

VERSION = 1
MAX_STUDY_BYTES = 64 * 2**20


class _Settings(msgspec.Struct, kw_only=True, forbid_unknown_fields=True):
    pass


class _Cells(_Settings):
    rows: str | None = None
    file: str | None = None


class _Layer(_Cells):
    number: int = 0
    categories: dict[str, str] = {}


class _Plan(_Cells):
    cards: str | None = None


class _Like(_Settings):
    weight: float = 1
    preferences: list[int] = []


class _Use(_Settings):
    number: int = 0
    needs: int = 0
    likes: dict[str, _Like] = {}


class _System(_Settings):
    sensitivities: dict[str, list[int]]
    joint: list[list[int]]
    grades: list[list[list[int]]]
    groups: dict[str, int]


class _Cards(_Settings):
    columns: int = 0
    bank: str | None = None
    attractiveness: str | None = None
    impact: str | None = None


class _Study(_Settings):
    version: int = VERSION
    title: str = ""
    cell: float = 1
    outline: list[list[int]] | None = None
    cards: dict[str, Any] = {}
    layers: dict[str, Any] = {}
    uses: dict[str, Any] = {}
    systems: dict[str, Any] = {}
    plans: dict[str, Any] = {}


S = TypeVar("S", bound=_Settings)


def _settings(table: Any, kind: type[S]) -> S:
    for key in table.keys() - set(kind.__struct_fields__) if isinstance(table, dict) else ():
        raise unknown("setting", key, kind.__struct_fields__)
    try:
        return msgspec.convert(table, kind)
    except msgspec.ValidationError as error:
        raise InputError(str(error).replace("`$.", "`")) from error


def read_study(path: str | os.PathLike[str]) -> Study:
    """Return a study. The files that it names are found from its own folder."""
    with about(os.fspath(path)):
        table = parse_toml(read_bytes(path, limit=MAX_STUDY_BYTES))
        if (version := table.get("version", VERSION)) != VERSION:
            raise InputError(
                f"it is a version {version!r} study; this plotroom reads version {VERSION}"
            )
        return _Reader(_settings(table, _Study), Path(path).parent).study()


class _Reader:
    def __init__(self, settings: _Study, folder: Path) -> None:
        self._settings, self._folder = settings, folder
        with about("cards"):
            self._cards = _settings(settings.cards, _Cards)
        self._layer_names: dict[int, str] = {}

    def study(self) -> Study:
        settings = self._settings
        check_range("the side of a cell", settings.cell, 1e-9, 1e9)
        layers = self._layers()
        uses = self._uses()
        systems, plans = self._systems(uses), {}
        for name, table in settings.plans.items():
            with about(f"plans.{name}"):
                own, first = _settings(table, _Plan), next(iter(layers.values())).codes
                plans[name] = (
                    self._deck(own.cards, decks.parse_plan, first.shape)
                    if own.cards
                    else self._cells(own).clip(0)
                )
        return Study(layers, uses, systems, plans, settings.title, settings.cell)

    def _deck(self, name: str, parse: Any, *more: Any) -> Any:
        with about(name):
            return parse(text_of(read_bytes(self._path(name))), *more)

    def _path(self, name: str) -> Path:
        if "\0" in name or not (path := self._folder / name[:4000]).is_file():
            raise InputError(f"there is no file {name[:80]!r} beside the study")
        return path

    def _cells(self, given: _Cells) -> Ints:
        """Return codes from a grid, or from rows of figures in which a full stop is no code."""
        if (given.rows is None) == (given.file is None):
            raise InputError("give either its `rows` or a `file`")
        if given.file is not None:
            return whole_numbers(
                np.nan_to_num(read_grid(self._path(given.file)).values, nan=-1),
                "the codes",
                -1,
                999,
            )
        lines = [line.strip() for line in (given.rows or "").split("\n") if line.strip()]
        rows = (
            [line.split() for line in lines]
            if any(" " in line or "\t" in line for line in lines)
            else list(map(list, lines))
        )
        for number, row in enumerate(rows, 1):
            if len(row) != len(rows[0]):
                raise InputError(f"row {number} has {len(row)} cells and row 1 has {len(rows[0])}")
            for cell in (each for each in set(row) if not re.fullmatch(r"\.|[0-9]{1,3}", each)):
                raise InputError(
                    f"row {number}, cell {row.index(cell) + 1}: "
                    f"{cell[:20]!r} is neither a code nor a full stop"
                )
        return whole_numbers(
            [[-1 if cell == "." else int(cell) for cell in row] for row in rows],
            "the rows",
            -1,
            999,
        )

    def _layers(self) -> dict[str, Layer]:
        cards, layers = self._cards, {}
        if cards.bank:
            check_range("cards.columns", cards.columns, 1, 100_000)
        bank = self._deck(cards.bank, decks.parse_bank, cards.columns) if cards.bank else {}
        for place, (name, table) in enumerate(self._settings.layers.items(), 1):
            with about(f"layers.{name}"):
                own = _settings(table, _Layer)
                self._layer_names[number := own.number or place] = name
                punched = bank.pop(number, None)
                codes = self._cells(own) if punched is None or own.rows or own.file else punched
                if not all(re.fullmatch("[0-9]{1,3}", code) for code in own.categories):
                    raise InputError('its categories are named by their codes, as in 3 = "forest"')
                layers[name] = Layer(
                    self._outlined(codes), {int(k): v for k, v in own.categories.items()}
                )
        layers |= {str(number): Layer(self._outlined(codes)) for number, codes in bank.items()}
        if not layers:
            raise InputError("the study has no layers")
        return layers

    def _outlined(self, codes: Ints) -> Ints:
        if self._settings.outline is None:
            return codes
        if len(inside := decks.outline_mask(self._settings.outline, codes.shape[1])) != len(codes):
            raise InputError(f"it has {len(codes)} rows, and the outline {len(inside)}")
        return np.where(inside, codes, -1)

    def _uses(self) -> dict[str, Use]:
        punched = (
            self._deck(name, decks.parse_attractiveness)
            if (name := self._cards.attractiveness)
            else {}
        )
        models = {
            use: {self._layer_names.get(k, str(k)): like for k, like in likes.items()}
            for use, likes in punched.items()
        }
        uses = {}
        for place, (name, table) in enumerate(self._settings.uses.items(), 1):
            with about(f"uses.{name}"):
                own = _settings(table, _Use)
                likes = {
                    layer: (like.weight, like.preferences) for layer, like in own.likes.items()
                }
                uses[name] = Use(
                    own.number or place, models.pop(own.number or place, {}) | likes, own.needs
                )
        return uses | {str(number): Use(number, likes) for number, likes in models.items()}

    def _systems(self, uses: dict[str, Use]) -> dict[str, System]:
        """Return the systems. A use that only cards mention is added to `uses`."""
        names, systems = {use.number: name for name, use in uses.items()}, {}
        if self._cards.impact:
            punched = self._deck(self._cards.impact, decks.parse_impact, self._layer_names, names)
            systems = {f"system {number}": system for number, system in punched.items()}
            uses |= {
                use: Use(int(use))
                for each in systems.values()
                for use in each.groups
                if use not in uses
            }
        for name, table in self._settings.systems.items():
            with about(f"systems.{name}"):
                systems[name] = System(**msgspec.structs.asdict(_settings(table, _System)))
        return systems
