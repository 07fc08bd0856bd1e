"""Six varied figures. Places, limits and ticks are fixed, so no release's defaults move them."""

import numpy as np
from matplotlib.figure import Figure


def _axes(title, x, y, *, right=0.96):
    figure = Figure(figsize=(6.4, 4.8))
    axes = figure.add_axes((0.13, 0.12, right - 0.13, 0.78))
    axes.set_title(title, y=1.01)
    for axis, (label, ticks), place in (
        (axes.xaxis, x, (0.5, -0.09)),
        (axes.yaxis, y, (-0.1, 0.5)),
    ):
        axis.set_label_text(label)
        axis.set_ticks(ticks)
        axis.set_label_coords(*place)
    axes.set(xlim=(x[1][0], x[1][-1]), ylim=(y[1][0], y[1][-1]))
    return figure, axes


def _hills(count):
    x, y = np.meshgrid(np.linspace(0, 4, count), np.linspace(0, 3, count))
    z = 0.98 * np.exp(-((x - 1.3) ** 2) - (y - 1.8) ** 2) + 0.7 * np.exp(
        -2 * (x - 3) ** 2 - (y - 0.9) ** 2
    )
    return x, y, z


def lines():
    figure, axes = _axes(
        "Damped springs", ("Time (s)", range(0, 11, 2)), ("Stretch", [-1, -0.5, 0, 0.5, 1])
    )
    time = np.linspace(0, 11, 221)
    axes.plot(time, 0.95 * np.exp(-time / 40) * np.cos(2 * time), label="light")
    axes.plot(time, np.exp(-time / 4) * np.cos(2 * time), "--", color="tab:red", label="heavy")
    axes.plot(time[::10], -np.exp(-time[::10] / 4), "s-", color="tab:green", label="envelope")
    axes.legend(loc="upper right")
    return figure


def scatter():
    figure, axes = _axes(
        "Two clouds", ("Length (cm)", range(0, 11, 2)), ("Width (cm)", range(0, 9, 2))
    )
    turn = np.arange(1, 41)
    spiral = np.sqrt(turn) * np.exp(2.4j * turn) / 3
    axes.scatter(3 + spiral.real, 3 + spiral.imag, label="north")
    axes.scatter(
        7 + spiral.real[:25], 5 + spiral.imag[:25], marker="^", color="tab:red", label="south"
    )
    axes.scatter([8.6, 9.1, 10], [1.2, 1.7, 1], s=1500, color="gold", edgecolor="black")
    axes.legend(loc="upper left")
    return figure


def bars():
    figure, axes = _axes("Rainfall", ("Season", [-0.6, 3.6]), ("Millimetres", range(0, 301, 50)))
    seasons = np.arange(4)
    axes.set_xticks(seasons, ["Spring", "Summer", "Autumn", "Winter"])
    axes.set_axisbelow(True)
    axes.grid(axis="y", linestyle=":", color="black")
    axes.bar(seasons - 0.2, [135, 90, 210, 280], 0.4, label="coast")
    axes.bar(
        seasons + 0.2,
        [110, 160, 120, 70],
        0.4,
        color="mistyrose",
        edgecolor="tab:red",
        hatch="//",
        label="inland",
    )
    axes.legend(loc="upper left")
    return figure


def contours():
    figure, axes = _axes("Two hills", ("East (km)", range(5)), ("North (km)", range(4)), right=0.82)
    levels = np.linspace(0, 1, 6)
    filled = axes.contourf(*_hills(41), levels=levels, cmap="Blues")
    axes.text(1.3, 1.8, "summit", ha="center", va="center", color="white")
    figure.colorbar(filled, cax=figure.add_axes((0.86, 0.12, 0.04, 0.78)), ticks=levels)
    return figure


def image():
    figure, axes = _axes("Heat", ("East (km)", range(5)), ("North (km)", range(4)), right=0.82)
    shown = axes.imshow(
        _hills(24)[2], cmap="gray_r", vmin=0, vmax=1, extent=(0, 4, 0, 3), origin="lower",
        aspect="auto", interpolation="none",
    )  # fmt: skip
    figure.colorbar(shown, cax=figure.add_axes((0.86, 0.12, 0.04, 0.78)), ticks=[0, 0.5, 1])
    return figure


def logs():
    figure, axes = _axes("Power laws", ("Rank", [1, 1e3]), (r"Size (km$^2$)", [1e-2, 1e4]))
    axes.set(xscale="log", yscale="log")
    axes.set(xticks=10.0 ** np.arange(4), yticks=10.0 ** np.arange(-2, 5, 2))
    axes.set_xticks(np.outer([1, 10, 100], range(2, 10)).ravel(), minor=True)
    axes.set_yticks([0.1, 10, 1000], ["", "", ""], minor=True)
    rank = np.geomspace(1, 1000, 10)
    axes.plot(rank, 5000 / rank, "o-", label=r"$5000\,r^{-1}$")
    axes.plot(rank, 300 * rank**-1.5, "-.", color="tab:red", label=r"$300\,r^{-1.5}$")
    axes.legend(loc="upper right")
    return figure


FIGURES = {each.__name__: each for each in (lines, scatter, bars, contours, image, logs)}
