"""The terms of a surface at its sites, and the choice of its order."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.arrays import checked
from plotroom.analysis.maps.base import Surface
from plotroom.analysis.maps.scales import numerals, roundest
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.surfaces.fourier import FourierBasis
from plotroom.analysis.surfaces.polynomials import PolynomialBasis
from plotroom.display.errors import InputError, unknown, warn
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

Order = int | Literal["auto"]
Form = Literal["polynomial", "fourier"]

MAX_TERMS = 500
HIGHEST_AUTOMATIC = 6
BLOCK = 4096
_DEPENDENT, _ILL_CONDITIONED = 1e-11, 1e5
# A wave no longer than the map would force opposite edges to match.
_WAVELENGTH = 1.25


@dataclass(frozen=True, eq=False)
class Design:
    """`places` has a row for each coordinate: x, y and perhaps a third, named `w_name`."""

    places: Floats
    basis: PolynomialBasis | FourierBasis
    w_name: str = "w"

    @classmethod
    def of(
        cls,
        x: ArrayLike,
        y: ArrayLike,
        w: ArrayLike | None,
        form: Form,
        wavelengths: Sequence[float] | None,
        w_name: str = "w",
    ) -> "Design":
        places = np.stack(checked({"x": x, "y": y} | ({} if w is None else {"w": w})))
        places.flags.writeable = False
        if form not in ("polynomial", "fourier"):
            raise unknown("form", form, ("polynomial", "fourier"))
        if places.shape[1] <= len(places):
            n = places.shape[1]
            raise InputError(f"too few points: a surface needs {len(places) + 2}, not {n}")
        polynomials = PolynomialBasis.spanning(places)
        if form == "polynomial" and wavelengths is None:
            return cls(places, polynomials, w_name)
        if form != "fourier" or w is not None:
            raise InputError(
                "wavelengths go with the Fourier form, which takes no third coordinate"
            )
        lengths = _WAVELENGTH * np.ptp(places, axis=1) if wavelengths is None else wavelengths
        check_range("the number of wavelengths", len(lengths), 1, 2)
        for length in lengths:
            check_range("a wavelength", length, 1e-100)
        return cls(places, FourierBasis(np.resize(np.array(lengths, dtype=float), 2)))

    @property
    def n(self) -> int:
        return int(self.places.shape[1])

    @property
    def sites(self) -> Floats:
        """The (x, y) rows."""
        return self.places[:2].T

    def highest(self, order: Order, *, lowest: int = 1, each: int = 1) -> int:
        """Return the highest order to fit, if there are points enough for `each` surface."""
        count = self.basis.count
        possible = [k for k in range(lowest, 31) if count(k) <= MAX_TERMS]
        fitting = [k for k in possible if each * count(k) < self.n]
        if order == "auto":
            order = min(max(fitting, default=lowest), HIGHEST_AUTOMATIC)
        if not isinstance(order, Integral) or order not in possible:
            raise InputError(
                f"the order must be auto or a whole number from {lowest} to {possible[-1]},"
                f" not {order}"
            )
        if order not in fitting:
            way_out = f"use order {fitting[-1]} or add points" if fitting else "add points"
            raise InputError(
                f"too few points: order {order} needs {each * count(int(order)) + 1} and there are"
                f" {self.n}; {way_out}"
            )
        return int(order)

    def blocks(self, order: int, places: Floats | None = None) -> Iterator[tuple[slice, Floats]]:
        """Yield runs of the sites, or of other places, and a row for each term there."""
        places = self.places if places is None else places
        for start in range(0, max(places.shape[1], 1), BLOCK):
            run = slice(start, start + BLOCK)
            yield run, self.basis.terms(places[:, run], order)

    def apply(
        self,
        function: Callable[[Floats], Floats],
        order: int,
        x: ArrayLike,
        y: ArrayLike,
        w: ArrayLike | None,
    ) -> Floats:
        """Return a function of the terms at some places. It gives a value or a row for each."""
        if (w is None) != (len(self.places) == 2):
            raise InputError(f"each place needs {len(self.places)} coordinates, as the sites have")
        axes = np.broadcast_arrays(
            *(np.asarray(a, dtype=float) for a in (x, y, w) if a is not None)
        )
        places = np.stack([axis.ravel() for axis in axes])
        values = np.concatenate([function(terms) for _, terms in self.blocks(order, places)])
        return values.reshape(axes[0].shape + values.shape[1:])

    def triangle(self, order: int, values: Floats, weights: Floats | None = None) -> Floats:
        """Return R of the QR factorisation of the terms and some rows of `values`, side by side."""
        size = self.basis.count(order) + len(values)
        triangle = np.zeros((size, size))
        for run, terms in self.blocks(order):
            rows = np.vstack([terms, values[:, run]])
            if weights is not None:
                rows *= np.sqrt(weights[run])
            triangle = np.asarray(np.linalg.qr(np.hstack([triangle.T, rows]).T, mode="r"))
        return triangle

    def determined(self, triangle: Floats, highest: int, order: Order) -> int:
        """Return the highest order that the sites fix, refusing one that was asked for in vain."""
        sizes = np.abs(np.diag(triangle))
        for each in range(1, highest + 1):
            if sizes[: self.basis.count(each)].min() < _DEPENDENT * sizes[0]:
                if order == "auto" and each > 1:
                    return each - 1
                raise InputError(
                    "the points lie on too few lines or on one curve to fix a surface of order"
                    f" {each}; " + (f"use order {each - 1}" if each > 1 else "add points elsewhere")
                )
        return highest

    def condition(self, triangle: Floats, order: int) -> float:
        """Return the condition number of the terms, with a warning if it is large."""
        count = self.basis.count(order)
        number = float(np.linalg.cond(triangle[:count, :count]))
        if number > _ILL_CONDITIONED:
            warn(
                f"order {order} is ill-conditioned on these points (condition {number:.1e}),"
                " so the surface may swing wildly between them; use a lower order"
            )
        return number

    def describe(self, order: int) -> str:
        third = f" in x, y and {self.w_name}" * (len(self.places) > 2)
        return f"{self.basis.kind} of order {order}{third}, fitted to {self.n:,} points"

    def report(self) -> dict[str, Any]:
        if isinstance(self.basis, FourierBasis):
            return {"form": "fourier", "wavelengths": self.basis.wavelengths.tolist()}
        return {"form": "polynomial"}

    def sliced(
        self, evaluate: Callable[[Floats, Floats, float | None], Floats], style: MapStyle
    ) -> tuple[list[str], list[Surface]]:
        """Return the captions and surfaces to map: one, or one for each slice."""

        def at(w: float | None) -> Surface:
            return lambda x, y: evaluate(x, y, w)

        if len(self.places) == 2:
            if style.slices is not None:
                raise InputError("slices cut a third coordinate, and there is none; give --w")
            return [""], [at(None)]
        cuts = style.slices
        if cuts is None:
            cuts = np.unique(self.places[2]).tolist()
            if len(cuts) > 4:
                stops = np.linspace(cuts[0], cuts[-1], 11)
                cuts = [roundest(*stops[k : k + 2]) for k in (0, 3, 6, 9)]
        return [f"{self.w_name} = {each}" for each in numerals(cuts)], list(map(at, cuts))


def goes_on(order: int, p: float, significance: float) -> bool:
    """Say whether to try the next order, given the test of what this one added.

    A symmetrical dome or basin has no slope, so order 2 is tried even if order 1 adds nothing.
    """
    return order < 2 or p < significance


def last_significant(ps: dict[int, float], significance: float, lowest: int) -> int:
    return max((order for order, p in ps.items() if p < significance), default=lowest)
