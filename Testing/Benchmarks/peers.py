"""Other ways to the same depths and boxplots."""

from pathlib import Path
from typing import Any

import contourpy
import netCDF4
import nibabel
import numpy as np
from harness import Array
from matplotlib.figure import Figure
from skimage.measure import marching_cubes
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkFiltersCore import vtkContour3DLinearGrid, vtkContourFilter, vtkFlyingEdges3D


def paper_formula(members: Array) -> Array:
    """PID-mean as the paper writes it, a member at a time: 1 - sum u (1 - v) / sum u."""
    mean = members.mean(axis=0)
    outside, mean_mass = 1 - mean, mean.sum()
    return np.array(
        [
            min(1 - (u * outside).sum() / u.sum(), 1 - (mean * (1 - u)).sum() / mean_mass)
            for u in members
        ]
    )


def blas_variants(members: Array) -> list[Any]:
    """PID-mean as three matrix-vector products, and with the last two joined in one."""
    u = members.reshape(len(members), -1)
    shares, ones = np.full(len(u), 1 / len(u), u.dtype), np.ones(u.shape[1], u.dtype)
    pair = np.ones((2, u.shape[1]), u.dtype)

    def depths(dots: Array, masses: Array) -> Array:
        return dots / np.maximum(masses, masses.mean())

    def joined() -> Array:
        np.dot(shares, u, out=pair[0])
        return depths(*(pair @ u.T))

    return [lambda: depths(u @ (shares @ u), u @ ones), joined]


def label_boxplot(folder: Path, label: int) -> list[Any]:
    """Reads label maps, ranks them by linear-time PID and contours the five envelopes."""
    masks = np.array(
        [
            label == np.asarray(nibabel.load(path).dataobj).T
            for path in sorted(folder.glob("*.nii.gz"))
        ]
    )
    u = masks[:, masks.any(axis=0)].astype(np.float64)
    masses = u.sum(axis=1)
    ranked = np.argsort(
        -np.minimum(u @ u.mean(axis=0) / masses, u @ (u / masses[:, None]).mean(axis=0))
    )
    half = masks[ranked[: (len(u) + 1) // 2]]
    fields = [
        masks[ranked[0]],
        half.any(axis=0),
        half.all(axis=0),
        masks.any(axis=0),
        masks.all(axis=0),
    ]
    return [marching_cubes(field, 0.5) for field in fields]


def label_picture(folder: Path, label: int, picture: Path) -> None:
    axes = Figure(figsize=(10, 6)).add_subplot(projection="3d")
    for points, triangles, *_ in label_boxplot(folder, label):
        axes.plot_trisurf(*points.T, triangles=triangles, alpha=0.3)
    axes.figure.savefig(picture)


def envelopes(members: Array, isovalue: float, weights: Array) -> list[Array]:
    """The median, and the extremes of the deepest half and of all, by linear-time PID."""
    u = (members.reshape(len(members), -1) >= isovalue).astype(np.float32)
    masses = u @ weights
    inward, outward = u @ (weights * u.mean(axis=0)) / masses, u @ (weights * (1 / masses @ u))
    ranked = np.argsort(-np.minimum(inward, outward / len(u)))
    half = members[ranked[: (len(u) + 1) // 2]]
    return [members[ranked[0]], half.max(0), half.min(0), members.max(0), members.min(0)]


def vtk_boxplot(grid: Any, members: Array, isovalue: float) -> list[Any]:
    """With VTK's fastest filter for the grid, and without weights or outliers."""
    fastest = {"vtkImageData": vtkFlyingEdges3D, "vtkUnstructuredGrid": vtkContour3DLinearGrid}
    surfaces = []
    for field in envelopes(members, isovalue, np.ones(members.shape[1], np.float32)):
        copy = grid.NewInstance()
        copy.CopyStructure(grid)
        array = numpy_to_vtk(field)
        array.SetName("Values")
        copy.GetPointData().SetScalars(array)
        contour = fastest.get(grid.GetClassName(), vtkContourFilter)()
        if hasattr(contour, "MergePointsOn"):
            contour.MergePointsOn()
        contour.ComputeNormalsOn()
        contour.SetInputData(copy)
        contour.SetValue(0, isovalue)
        contour.Update()
        surfaces.append(contour.GetOutputDataObject(0))
    return surfaces


def map_envelopes(members: Array, latitudes: Array, isovalue: float) -> list[Array]:
    weights = np.repeat(np.cos(np.radians(latitudes)), members.shape[2]).astype(np.float32)
    return envelopes(members, isovalue, weights)


def map_boxplot(members: Array, latitudes: Array, isovalue: float) -> list[Any]:
    """The median line, four envelope lines and their fills."""
    tracers = [
        contourpy.contour_generator(z=z) for z in map_envelopes(members, latitudes, isovalue)
    ]
    return [t.lines(isovalue) for t in tracers] + [t.filled(isovalue, 1e30) for t in tracers[1:]]


def map_picture(path: Path, isovalue: float, picture: Path) -> None:
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        members, north, east = (file[name][:] for name in ("z", "lat", "lon"))
    fields = map_envelopes(members, north, isovalue)
    axes = Figure(figsize=(10, 6)).add_subplot()
    for index, colour in ((3, "lightblue"), (1, "orange"), (2, "lightblue"), (4, "white")):
        axes.contourf(east, north, fields[index], [isovalue, 1e30], colors=colour)
    for field in fields:
        axes.contour(east, north, field, [isovalue])
    axes.figure.savefig(picture)
