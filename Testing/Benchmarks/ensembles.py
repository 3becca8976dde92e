"""The grids and files on which a user's wait is timed."""

from pathlib import Path
from typing import Any

import harness as h
import netCDF4
import numpy as np
from harness import Array
from paraview import simple as pv
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import VTK_ID_TYPE

MEMBERS = 30
SIDES = {"Image": 160, "Curvilinear": 100, "Hexahedra": 101, "Tetrahedra": 60}
LATITUDES, LONGITUDES = np.linspace(-90, 90, 721), np.arange(1440) / 4


def shapes(kind: str, side: int | None = None) -> Any:
    """Soft ellipsoids, a tenth of them outliers; under MPI, a slab of each."""
    grid = {"Hexahedra": "Curvilinear", "Tetrahedra": "Unstructured"}.get(kind, kind)
    made = pv.SyntheticEnsemble(
        GridType=grid, Resolution=side or SIDES[kind], NumberOfMembers=MEMBERS
    )
    made.UpdatePipeline()
    if kind != "Hexahedra":
        return made
    blocks = made.GetClientSideObject().GetOutputDataObject(0)
    mesh = warped_hexahedra(blocks.GetBlock(0))

    def share_mesh() -> Any:
        copy = mesh.NewInstance()
        copy.CopyStructure(mesh)
        return copy

    arrays = (blocks.GetBlock(k).GetPointData().GetScalars() for k in range(MEMBERS))
    return h.source([vtk_to_numpy(array) for array in arrays], share_mesh)


def warped_hexahedra(grid: Any) -> Any:
    """The cells of a curvilinear grid as a mesh, folded so that no face is flat."""
    first, last = np.reshape(grid.GetExtent(), (3, 2)).T
    nx, ny, nz = last - first + 1
    starts = np.arange(nx * ny * nz).reshape(nz, ny, nx)[:-1, :-1, :-1].reshape(-1, 1)
    square = np.array([0, 1, nx + 1, nx])
    corners = (starts + np.r_[square, square + nx * ny]).ravel()
    cells = model.vtkCellArray()
    cells.SetData(8, numpy_to_vtk(corners, deep=True, array_type=VTK_ID_TYPE))
    places = vtk_to_numpy(grid.GetPoints().GetData())
    folds = 0.03 * np.sin(5 * np.roll(places, 1, 1)) * np.sin(4 * np.roll(places, 2, 1))
    mesh = model.vtkUnstructuredGrid()
    mesh.SetPoints(grid.GetPoints().NewInstance())
    mesh.GetPoints().SetData(numpy_to_vtk(places + folds, deep=True))
    mesh.SetCells(model.VTK_HEXAHEDRON, cells)
    return mesh


def heights() -> Array:
    """51 fields like the height of 500 hPa: a slope to each pole, waves, and each member's own."""
    random = np.random.default_rng(0)
    north, east = np.radians(LATITUDES)[:, None], np.radians(LONGITUDES)

    def waves(size: float) -> Array:
        numbers = np.arange(2, 30)
        turns = random.uniform(0, 7, (2, len(numbers), 1))
        along = np.sin(numbers[:, None] * east + turns[0])
        across = np.sin(numbers * north + turns[1].T) * np.sin(2 * north) ** 2 / numbers
        return size * across @ along

    common = 5100 + 750 * np.cos(north) ** 2 + waves(300)
    return np.array([common + waves(60) for _ in range(51)], np.float32)


def write_forecast(path: Path, members: Array) -> None:
    with netCDF4.Dataset(path, "w") as file:
        for name, size in zip(("number", "lat", "lon"), members.shape):
            file.createDimension(name, size)
        for name, ticks, way in (("lat", LATITUDES, "north"), ("lon", LONGITUDES, "east")):
            axis = file.createVariable(name, "f8", name)
            axis[:], axis.units = ticks, f"degrees_{way}"
        file.createVariable("z", "f4", ("number", "lat", "lon"))[:] = members
