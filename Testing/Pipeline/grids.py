"""Grids of every kind, with sizes that follow from their axes."""

import numpy as np
import support as s
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter


def through(algorithm, data):
    algorithm.SetInputDataObject(data)
    algorithm.Update()
    return algorithm.GetOutputDataObject(0)


def rectilinear(axes):
    grid = model.vtkRectilinearGrid()
    grid.SetDimensions(*map(len, axes))
    for name, ticks in zip("XYZ", axes):
        getattr(grid, f"Set{name}Coordinates")(numpy_to_vtk(np.array(ticks, float), deep=True))
    return grid


def curvilinear(axes):
    """Sheared and mirrored in x and y, which keeps all sizes but turns cells inside out."""
    places = s.points(rectilinear(axes)) @ np.array([[-1, 0, 0], [0.3, 1, 0], [0, 0, 1]])
    grid = model.vtkStructuredGrid()
    grid.SetDimensions(*map(len, axes))
    grid.SetPoints(core.vtkPoints())
    grid.GetPoints().SetData(numpy_to_vtk(places, deep=True))
    return grid


def unstructured(axes):
    return through(vtkAppendFilter(), curvilinear(axes))


def polygonal(axes):
    """A sheet rolled into a tube of flat strips, which keeps their widths."""
    widths = np.diff(axes[0])
    angles = np.linspace(0, 3, len(widths))
    x, z = (np.r_[0, np.cumsum(widths * turn(angles))] for turn in (np.cos, np.sin))
    sheet = through(vtkDataSetSurfaceFilter(), curvilinear(axes))
    places = [(x[i], y, z[i]) for y in axes[1] for i in range(len(x))]
    sheet.GetPoints().SetData(numpy_to_vtk(np.array(places), deep=True))
    quads = model.vtkCellArray()
    for corner in (j * len(x) + i for j in range(len(axes[1]) - 1) for i in range(len(x) - 1)):
        quads.InsertNextCell(4, [corner, corner + 1, corner + len(x) + 1, corner + len(x)])
    sheet.SetPolys(quads)
    return sheet


def sizes(axes, cells):
    """[z, y, x]. A point gets half of the cell on each side of it."""
    widths = [np.diff(ticks) if len(ticks) > 1 else None for ticks in axes]
    along = [
        [1.0] if w is None else w if cells else (np.r_[w, 0] + np.r_[0, w]) / 2 for w in widths
    ]
    return np.einsum("i,j,k->kji", *along)


def graded(*counts):
    return [np.linspace(0, 1, count) ** 2 if count > 1 else [0] for count in counts]
