"""The matplotlib back end: `matplotlib.use("module://plotroom.mpl")`."""

from plotroom.mpl.canvas import FigureCanvas
from plotroom.mpl.figure import figure_drawing

__all__ = ["FigureCanvas", "figure_drawing"]
