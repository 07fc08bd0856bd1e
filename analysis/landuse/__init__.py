"""IMGRID: how well ground suits each use, what harm a use would do, and how a plan scores."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis.landuse.models import Layer, System, Use
    from plotroom.analysis.landuse.study import Findings, Study
    from plotroom.analysis.landuse.study_files import read_study

__all__ = ["Findings", "Layer", "Study", "System", "Use", "read_study"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, ["models", "study", "study_files"])
