"""Every cell type weighs its true size, or is refused."""

import itertools

import meshes
import numpy as np
import support as s
from paraview import simple as pv
from vtkmodules import vtkCommonDataModel as model

ELL = np.array([(0, 0), (2, 0), (2, 1), (1, 1), (1, 3), (0, 3)], float)  # of area 4
TILT = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
# The type, its points and the axes that form a simplex.
QUADRATIC = [
    *[(22, 6, 2), (34, 7, 2), (23, 8, 0), (28, 9, 0), (30, 6, 0), (21, 3, 0), (24, 10, 3)],
    *[(25, 20, 0), (33, 24, 0), (29, 27, 0), (26, 15, 2), (32, 18, 2), (31, 12, 2)],
    *[(69, 7, 2), (71, 15, 3), (73, 21, 2)],
]


def pair(grid, cells=True):
    """Two members that are one half everywhere."""
    count = grid.GetNumberOfCells() if cells else grid.GetNumberOfPoints()
    return s.source(s.blocks([s.attach(grid, np.full(count, 0.5), cells=cells)] * 2, "ab"))


def one_cell(points, kind):
    return meshes.mesh(points, [range(len(points))], kind)


def lifted(ring, *heights):
    return np.array([(*corner, height) for height in heights for corner in ring]) @ TILT


def quadrature(dimension, simplex):
    at, weights = np.polynomial.legendre.leggauss(6 if dimension == 3 else 24)
    at = np.array(list(itertools.product((at + 1) / 2, repeat=dimension)))
    weights = np.prod(list(itertools.product(weights / 2, repeat=dimension)), axis=1)
    for axis in range(1, simplex):
        at[:, :axis] *= 1 - at[:, [axis]]
        weights *= (1 - at[:, axis]) ** axis
    return at, weights


def integrated(place, at, weights):
    """The size of the image of a domain, from differences of the map."""
    steps = 1e-5 * np.eye(at.shape[1])
    slopes = np.array([[place(p + h) - place(p - h) for h in steps] for p in at]) / 2e-5
    return weights @ np.sqrt(np.linalg.det(slopes @ slopes.transpose(0, 2, 1)))


def size_by_shape_functions(grid, simplex):
    cell = grid.GetCell(0)
    found, unused = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()

    def place(parameters):
        cell.EvaluateLocation(s.core.reference(0), [*parameters, 0, 0][:3], found, unused)
        return np.array(found)

    return integrated(place, *quadrature(cell.GetCellDimension(), simplex))


def bent(points):
    x, y, z = np.transpose(points)
    return np.transpose([x + 0.3 * y * y, y + 0.2 * x * z, z + 0.4 * x * x - 0.3 * x * y])


def curved_cell(kind, count, degrees=None, rational=False):
    """VTK's own reference cell, bent, with every node moved a little more."""
    random = np.random.default_rng(count)
    grid = one_cell(np.zeros((count, 3)), kind)
    if degrees:
        grid = s.attach(grid, np.array(degrees), "Degrees", cells=True)
        grid.GetCellData().SetActiveAttribute("Degrees", grid.GetCellData().HIGHERORDERDEGREES)
    if rational:
        grid = s.attach(grid, random.uniform(0.7, 1.3, count), "Rational")
        grid.GetPointData().SetActiveAttribute("Rational", grid.GetPointData().RATIONALWEIGHTS)
    nodes = np.reshape(grid.GetCell(0).GetParametricCoords(), (-1, 3))
    reach = 0.04 if count < 30 or kind >= 75 else 0.005
    s.points(grid)[:] = bent(nodes) + random.uniform(-reach, reach, nodes.shape)
    return grid


class CellSizes(s.Case):
    def assert_size(self, grid, wanted, tolerance=1e-6):
        for cells in (True, False):
            masses = s.table(
                pv.InclusionDepth(
                    Input=pair(grid, cells), Scalars=["CELLS" if cells else "POINTS", "Values"]
                )
            ).get("Mass")
            self.assert_close(masses, [wanted / 2] * 2, tolerance * wanted / 2)

    def test_a_folded_layer_keeps_its_volume(self):
        points, cells = meshes.box(4, 4, 1)
        x, y, z = points.T
        points = np.c_[400 * x, 400 * y, z + 20 * np.sin(5 * x) * np.sin(4 * y)] + 5e6
        curvilinear = model.vtkStructuredGrid()
        curvilinear.SetDimensions(5, 5, 2)
        curvilinear.SetPoints(meshes.mesh(points, cells).GetPoints())
        masks = [points[cells].mean(1)[:, 0] - 5e6 < front for front in (100, 200, 300, 400)]
        for grid in (meshes.mesh(points, cells), curvilinear):
            data = s.source(s.blocks([s.attach(grid, 1.0 * u, cells=True) for u in masks]))
            depth = self.assert_depths(data, s.pid(masks))
            self.assert_close(s.table(depth)["Mass"], [4e4, 8e4, 12e4, 16e4], 0.01)
            self.assert_one_message("Warning", "fill the whole domain", "Member 3")

    def test_warped_solids(self):
        random = np.random.default_rng(0)
        for kind, count, simplex in ((10, 4, 3), (12, 8, 0), (13, 6, 2), (14, 5, 0)):
            with self.subTest(kind):
                nodes = one_cell(np.zeros((count, 3)), kind).GetCell(0).GetParametricCoords()
                points = np.reshape(nodes, (-1, 3)) + random.uniform(-0.15, 0.15, (count, 3))
                wanted = size_by_shape_functions(one_cell(points, kind), simplex)
                self.assert_size(one_cell(points, kind), wanted)
                self.assert_size(one_cell(-points, kind), wanted)

    def test_warped_cells_fill_their_box(self):
        points, cells = meshes.box(3, 3, 3)
        for kind in meshes.SPLITS:
            with self.subTest(kind):
                reach = 0 if kind == model.VTK_VOXEL else 0.05
                self.assert_size(meshes.split(meshes.shaken(points, reach), cells, kind), 1)

    def test_any_storage(self):
        points, cells = meshes.box(2, 2, 2)
        for make in (s.core.vtkShortArray, s.core.vtkSOADataArrayTemplate["float32"]):
            grid, coordinates = meshes.mesh(points, cells), make()
            coordinates.DeepCopy(s.numpy_to_vtk(4 * points))
            grid.GetPoints().SetData(coordinates)
            grid.GetCells().ConvertTo32BitStorage()
            self.assert_size(grid, 64)

    def test_lines_and_sheets(self):
        dart = lifted([(0, 0), (2, 1), (0, 2), (1, 1)], 0)
        saddle = one_cell([(0, 0, 0), (1, 0, 0.5), (1, 1, 0), (0, 1, 0.5)], model.VTK_QUAD)
        arches = [(0, 0), (2, 0), (2, 2), (0, 2), (1, -0.3), (2, 1), (1, 1.4), (0, 1)]
        for grid, wanted in (
            (one_cell(lifted(ELL[:2], 0), model.VTK_LINE), 2),
            (one_cell(lifted(ELL, 0), model.VTK_POLY_LINE), 7),
            (one_cell(lifted([(0, 0), (3, 0), (0.9, 0), (2.1, 0)], 0), model.VTK_CUBIC_LINE), 3),
            (one_cell(lifted(ELL[:3], 0), model.VTK_TRIANGLE), 1),
            (one_cell([(0, 0, 0), (2, 0, 0), (0, 0, 3), (2, 0, 3)], model.VTK_PIXEL), 6),
            (
                one_cell(lifted([(k // 2, k % 2) for k in range(5)], 0), model.VTK_TRIANGLE_STRIP),
                1.5,
            ),
            *((one_cell(np.roll(dart, k, 0), model.VTK_QUAD), 1) for k in range(2)),
            *((one_cell(np.roll(lifted(ELL, 0), k, 0), model.VTK_POLYGON), 4) for k in range(3)),
            (one_cell(lifted(arches, 0), model.VTK_QUADRATIC_POLYGON), 4 + 4 / 3 * (0.3 - 0.6)),
            (saddle, size_by_shape_functions(saddle, 0)),
        ):
            with self.subTest(grid.GetCellType(0)):
                self.assert_size(grid, wanted, 1e-5)

    def test_concave_and_convex_solids(self):
        sides = [(k, (k + 1) % 6, 6 + (k + 1) % 6, 6 + k) for k in range(6)]
        faces = [range(6), range(6, 12), *sides]
        self.assert_size(meshes.mesh(lifted(ELL, 0, 2), [faces], model.VTK_POLYHEDRON), 8)
        self.assert_size(one_cell(lifted(ELL, 0, 2), model.VTK_HEXAGONAL_PRISM), 8)
        self.assert_size(
            one_cell(lifted(ELL[[0, 1, 2, 3, 5]], 0, 2), model.VTK_PENTAGONAL_PRISM), 6
        )
        self.assert_size(one_cell(lifted(ELL, 0, 2), model.VTK_CONVEX_POINT_SET), 10)

    def test_quadratic_cells(self):
        for kind, count, simplex in QUADRATIC:
            with self.subTest(kind=kind, count=count):
                grid = curved_cell(kind, count)
                self.assert_size(grid, size_by_shape_functions(grid, simplex), 1e-4)

    def test_quadratic_pyramids(self):
        """They hold a quadratic map exactly, and a face's seventh node adds 9/20 of a prism."""
        corners = np.array([*meshes.CORNERS[:4], (0, 0, 1)], float)
        edges = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (1, 4), (2, 4), (3, 4)]
        faces = [(0, 1, 2, 3), (0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4), range(5)]
        nodes = np.array([*corners, *(corners[list(ids)].mean(0) for ids in edges + faces)])
        at, weights = quadrature(3, 0)
        at[:, :2] *= 1 - at[:, 2:]
        wanted = integrated(bent, at, weights * (1 - at[:, 2]) ** 2)
        self.assert_size(one_cell(bent(nodes[:13]), model.VTK_QUADRATIC_PYRAMID), wanted)
        self.assert_size(one_cell(bent(nodes), model.VTK_TRIQUADRATIC_PYRAMID), wanted)
        nodes[14, 1] -= 0.1
        self.assert_size(one_cell(nodes, model.VTK_TRIQUADRATIC_PYRAMID), 1 / 3 + 0.45 * 0.5 * 0.1)

    def test_lagrange_and_bezier_cells(self):
        cases = [
            (shape, count, simplex, None)
            for p in (1, 3, 5)
            for shape, count, simplex in (
                (0, p + 1, 0),
                (1, (p + 1) * (p + 2) // 2, 2),
                (2, (p + 1) ** 2, 0),
                (3, (p + 1) * (p + 2) * (p + 3) // 6, 3),
                (4, (p + 1) ** 3, 0),
                (5, (p + 1) ** 2 * (p + 2) // 2, 2),
            )
        ]
        cases += [(2, 15, 0, (4, 2, 0)), (4, 60, 0, (2, 4, 3)), (5, 30, 2, (3, 3, 2))]
        for shape, count, simplex, degrees in cases:
            # VTK takes a millisecond for each point of a large Bezier cell.
            for first, rational in ((68, False), (75, True), (75, False))[
                : 1 + (count < 45) + (count < 21)
            ]:
                with self.subTest(kind=first + shape, count=count, rational=rational):
                    grid = curved_cell(first + shape, count, degrees, rational)
                    self.assert_size(grid, size_by_shape_functions(grid, simplex), 3e-4)

    def test_polygonal_data_of_mixed_kinds(self):
        grid = model.vtkPolyData()
        grid.SetPoints(one_cell(lifted(ELL, 0), model.VTK_POLYGON).GetPoints())
        grid.Allocate()
        grid.InsertNextCell(model.VTK_LINE, 2, [0, 1])
        grid.InsertNextCell(model.VTK_POLYGON, 6, range(6))
        grid.InsertNextCell(model.VTK_TRIANGLE_STRIP, 3, range(3))
        self.assert_size(grid, 5)

    def test_what_cannot_be_measured_is_refused(self):
        cube = meshes.CORNERS
        for grid, cause in (
            (one_cell(cube[:5], model.VTK_LAGRANGE_PYRAMID), "no shape"),
            (one_cell(cube, model.VTK_PARAMETRIC_HEX_REGION), "no shape"),
            (one_cell(cube + cube[:2], model.VTK_LAGRANGE_HEXAHEDRON), "no degree"),
            (meshes.mesh(cube, [meshes.FACES[1:]], model.VTK_POLYHEDRON), "do not close"),
        ):
            for cells in (True, False):
                depth = pv.InclusionDepth(Input=pair(grid, cells))
                self.assert_fails(depth, "Weighting to Uniform", "Cell 0 of member 'a'", cause)
                depth.Weighting = "Uniform"
                self.assert_close(s.table(depth)["Depth"], [0.5, 0.5])
            if grid.GetCellType(0) != model.VTK_POLYHEDRON:
                self.assert_fails(pv.ContourBoxplot(Input=pair(grid), Weighting="Uniform"), cause)

    def test_cells_with_wrong_points_are_refused(self):
        for ids in ([0, 1, 2, 3, 4, 5, 6, 99], range(7)):
            depth = pv.InclusionDepth(Input=pair(meshes.mesh(meshes.CORNERS, [range(8), ids])))
            self.assert_fails(depth, "Cell 1", "vtkHexahedron")


s.main()
