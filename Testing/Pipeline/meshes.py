"""Meshes of every linear cell type, whole and in pieces, and what their surfaces measure."""

import itertools

import numpy as np
import support as s
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkCommonCore import vtkIdList

FACES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
# How a hexahedron splits so that its neighbours fit. Point 8 is its centre.
SPLITS = {
    model.VTK_HEXAHEDRON: [range(8)],
    model.VTK_VOXEL: [(0, 1, 3, 2, 4, 5, 7, 6)],
    model.VTK_WEDGE: [(0, 2, 1, 4, 6, 5), (0, 3, 2, 4, 7, 6)],
    model.VTK_PYRAMID: [(*face[::-1], 8) for face in FACES],
    model.VTK_TETRA: [(0, a, b, 6) for a, b in itertools.pairwise((1, 2, 3, 7, 4, 5, 1))],
    model.VTK_POLYHEDRON: [range(8)],
}


def mesh(points, cells, kinds=model.VTK_HEXAHEDRON):
    """A polyhedron is a list of faces."""
    grid = model.vtkUnstructuredGrid()
    grid.SetPoints(s.core.vtkPoints())
    grid.GetPoints().SetData(s.numpy_to_vtk(np.array(points, float), deep=True))
    for cell, kind in zip(cells, np.broadcast_to(kinds, len(cells))):
        if kind == model.VTK_POLYHEDRON:
            cell = [len(cell), *(n for face in cell for n in (len(face), *face))]
        ids = vtkIdList()
        for point in cell:
            ids.InsertNextId(int(point))
        grid.InsertNextCell(int(kind), ids)
    return grid


def box(nx, ny, nz):
    """The points and hexahedra of the unit cube."""
    z, y, x = np.meshgrid(*(np.linspace(0, 1, n + 1) for n in (nz, ny, nx)), indexing="ij")
    ids = np.arange(x.size).reshape(x.shape)
    cells = [ids[k : k + nz, j : j + ny, i : i + nx].ravel() for i, j, k in CORNERS]
    return np.c_[x.ravel(), y.ravel(), z.ravel()], np.transpose(cells)


def shaken(points, reach, seed=0):
    """Moves the points within the unit cube, which warps faces but keeps the whole."""
    moves = np.random.default_rng(seed).uniform(-reach, reach, points.shape)
    return points + moves * ((points > 0) & (points < 1))


def split(points, hexahedra, kinds):
    """Each hexahedron as cells of its kind. The faces of polyhedra turn either way."""
    random, cells, types = np.random.default_rng(0), [], []
    for k, (corners, kind) in enumerate(zip(hexahedra, np.broadcast_to(kinds, len(hexahedra)))):
        for part in SPLITS[kind]:
            ids = np.r_[corners, len(points) + k][list(part)]
            faces = [ids[list(face)][:: random.choice([1, -1])] for face in FACES if len(ids) == 8]
            cells.append(faces if kind == model.VTK_POLYHEDRON else ids)
            types.append(kind)
    return mesh(np.r_[points, points[hexahedra].mean(1)], cells, types)


def of_higher_order(kind, cells, dimension=3):
    """Curved cells that share their nodes."""
    points, boxes = box(*cells)
    count = {23: 8, 25: 20, 29: 27, 72: 64, 70: 16}[kind]
    example = mesh(np.zeros((count, 3)), [range(count)], kind).GetCell(0)
    nodes = points[boxes[:, :1]] + np.reshape(example.GetParametricCoords(), (-1, 3)) / cells
    nodes[..., 2] += 0.5 * (dimension == 2)
    places, ids = np.unique(nodes.reshape(-1, 3).round(12), axis=0, return_inverse=True)
    return mesh(places, ids.reshape(-1, count), kind)


def part(points, cells, merged=True):
    """Some hexahedra as a mesh, and its points' ids in the whole. Unmerged, each has its own."""
    used, local = np.unique(cells, return_inverse=True)
    if not merged:
        used, local = cells.ravel(), np.arange(cells.size)
    return mesh(points[used], local.reshape(cells.shape)), used


def polygons(surface):
    cells = surface.GetPolys() if surface.GetNumberOfPolys() else surface.GetLines()
    ids, offsets = (
        s.vtk_to_numpy(a) for a in (cells.GetConnectivityArray(), cells.GetOffsetsArray())
    )
    return np.split(ids, offsets[1:-1]) if len(ids) else []


def rim(surface):
    """The edges, as pairs of positions, that triangles do not run as often one way as the other."""
    triangles = np.reshape(polygons(surface), (-1, 3))
    edges = np.c_[triangles.ravel(), np.roll(triangles, -1, 1).ravel()]
    pairs, which = np.unique(np.sort(edges), axis=0, return_inverse=True)
    balance = np.bincount(which.ravel(), np.sign(edges[:, 1] - edges[:, 0]))
    return s.points(surface)[pairs[balance != 0]]


def rim_length(surface):
    return np.linalg.norm(np.diff(rim(surface), axis=1), axis=2).sum()


def enclosed(surface):
    """Positive if the triangles face outwards."""
    return np.linalg.det(s.points(surface)[np.array(polygons(surface))]).sum() / 6
