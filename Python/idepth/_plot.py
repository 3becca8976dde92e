"""Draws a boxplot of two dimensions with Matplotlib, in the plugin's colours."""

from __future__ import annotations

import ctypes
import importlib.util
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._boxplot import Boxplot, Field

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _colour(role: int, percent: float = 0) -> Any:
    rgba = (ctypes.c_double * 4)()
    c.part_color(c.Label(role=role, cluster=-1, percent=percent), True, rgba)
    return tuple(rgba)


def _places(x: ArrayLike | None, y: ArrayLike | None, shape: tuple[int, ...]) -> list[Any]:
    east = np.arange(shape[1]) if x is None else np.asarray(x, float)
    north = np.arange(shape[0]) if y is None else np.asarray(y, float)
    if east.shape not in (shape, shape[1:]) or north.shape not in (shape, shape[:1]):
        raise ValueError(
            "Give x for each column and y for each row, or both for each point. "
            f"Their shapes are {east.shape} and {north.shape}, and the members' is {shape}."
        )
    return list(np.broadcast_arrays(east, north if north.ndim == 2 else north[:, None]))


def plot(
    boxplot: Boxplot,
    ax: Axes | None = None,
    *,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    legend: bool = True,
) -> Axes:
    """Draws into `ax`, or the current axes. As in `contour`, x runs along the last axis."""
    levels, level = boxplot._levels, boxplot._level
    if levels is None:
        raise ValueError(
            "Pass a slice of the members to boxplot, or use the ParaView plugin. "
            f"plot draws two dimensions, and the members have the shape {boxplot.median.shape}."
        )
    if not importlib.util.find_spec("matplotlib"):
        raise ImportError("Install Matplotlib (pip install matplotlib), with which plot draws.")
    import contourpy  # comes with Matplotlib
    from matplotlib import patheffects, pyplot
    from matplotlib.collections import LineCollection
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    axes = ax or pyplot.gca()
    east, north = _places(x, y, levels.median.squeeze().shape)
    # contourpy takes the level itself as outside.
    level = float(np.nextafter(level, -np.inf))

    def tracer(values: Field) -> Any:
        return contourpy.contour_generator(
            east, north, values.squeeze(), line_type="Separate", fill_type="OuterOffset"
        )

    def rings(values: Field) -> list[NDArray[np.float64]]:
        polygons = zip(*tracer(values).filled(level, np.finfo(float).max))
        return [points[a:b] for points, offsets in polygons for a, b in pairwise(offsets)]

    def draw_lines(fields: list[Field], **style: Any) -> None:
        lines = [line for values in fields for line in tracer(values).lines(level)]
        axes.add_collection(LineCollection(lines, **style))

    for band in sorted(levels.union, reverse=True):
        outer, inner = levels.union[band], levels.intersection[band]
        colour = _colour(c.Constant.UNION, band)
        edges = rings(outer) + [ring[::-1] for ring in rings(inner)]  # reversed, they are holes
        area = Path.make_compound_path(*(Path(ring, closed=True) for ring in edges))
        axes.add_patch(PathPatch(area, facecolor=colour, linewidth=0, label=f"{band:g} % band"))
        draw_lines([outer, inner], color=colour[:3], linewidth=0.8, zorder=1)
    if levels.outliers:
        style = {"linewidth": 1, "linestyle": "--", "label": "Outliers"}
        draw_lines(list(levels.outliers.values()), color=_colour(c.Constant.OUTLIER), **style)
    edge = [patheffects.withStroke(linewidth=3.5, foreground="0.15")]
    draw_lines(
        [levels.median],
        color=_colour(c.Constant.MEDIAN),
        linewidth=2,
        path_effects=edge,
        label="Median",
    )
    axes.autoscale_view()
    axes.set_aspect("equal")
    if legend:
        axes.legend()
    return axes
