"""Keeping only the terms that earn their place."""

import numpy as np

from plotroom.analysis.surfaces.design import Design
from plotroom.analysis.surfaces.trend.least_squares import FTest, LeastSquares
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats

MAX_TERMS = 125


def select_terms(
    design: Design, triangle: Floats, order: int, mean: float, significance: float
) -> tuple[list[int], LeastSquares]:
    """Return the plain terms that are kept, and their surface.

    Each round adds the term that helps most, if it is significant, and then drops any that no
    longer are. Powers are taken about the middle of the sites: about a distant origin they would
    be nearly alike, and the choice among them would be an accident.
    """
    count = design.basis.count(order)
    if count > MAX_TERMS:
        raise InputError(f"a stepwise fit chooses among at most {MAX_TERMS} terms, not {count}")
    to_plain = design.basis.to_plain(order, design.places.mean(axis=1))
    to_plain /= np.abs(to_plain).max(axis=1, keepdims=True)
    columns = triangle[:count, :count] @ np.linalg.inv(to_plain)

    def fitted(terms: set[int]) -> LeastSquares:
        within = np.linalg.qr(columns[:, sorted(terms)])[0]
        return LeastSquares.of(triangle, order, count, design.n, mean, within)

    def best_change(kept: set[int], terms: set[int]) -> tuple[int, FTest]:
        """Return the term whose adding or dropping leaves the least residue, and its test."""
        trials = {term: fitted(kept ^ {term}) for term in sorted(terms)}
        term = min(trials, key=lambda each: trials[each].rss)
        simpler, fuller = sorted([trials[term], fitted(kept)], key=lambda each: each.size)
        return term, fuller.over(simpler)

    kept, seen = {0}, []
    while kept not in seen and len(kept) < count:
        seen.append(set(kept))
        term, test = best_change(kept, set(range(count)) - kept)
        if test.p < significance:
            kept.add(term)
        while len(kept) > 1 and (worst := best_change(kept, kept - {0}))[1].p >= significance:
            kept.remove(worst[0])
    return sorted(kept), fitted(kept)
