"""Our contours against VTK's, and where they end."""

import grids
import meshes
import numpy as np
import support as s
from paraview import simple as pv
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkContourFilter, vtkFlyingEdges3D
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter

POINTS, CELLS = meshes.box(7, 6, 5)
X, Y = np.meshgrid(np.arange(13.0), np.arange(11.0))


def parts(grid, fields, cells=False, **settings):
    data = s.source(s.blocks([s.attach(grid, field, cells=cells) for field in fields]))
    settings = {"MaskModel": "Above", "Isovalue": 0, "OutlierRule": "None", **settings}
    return s.children(s.output(pv.ContourBoxplot(Input=data, **settings)))


def contour(grid, field):
    return parts(grid, [field, field], Weighting="Uniform")["Median"]


def theirs(grid, field, algorithm=vtkContourFilter):
    grid = s.attach(grid, field)
    grid.GetPointData().SetActiveScalars("Values")
    contourer = algorithm()
    contourer.SetValue(0, 0)
    return grids.through(contourer, grid)


def noise(grid, closed=False):
    """Has every case of every table. If closed, it is negative on the faces of the unit cube."""
    field = np.random.default_rng(1).normal(size=grid.GetNumberOfPoints()).astype("f4")
    return np.where(closed & (abs(s.points(grid) - 0.5).max(1) > 0.499), -abs(field), field)


def ball(grid):
    return 0.16 - ((s.points(grid) - 0.5) ** 2).sum(1)


class Contours(s.Case):
    def assert_like(self, ours, wanted):
        """Within a solid, the same loop may be filled by other triangles than VTK's."""
        tolerance = 0.015 if ours.GetNumberOfPolys() else 1e-5
        self.assert_close(s.extent_of(ours) / s.extent_of(wanted), 1, tolerance)
        self.assertEqual(ours.GetNumberOfCells(), wanted.GetNumberOfCells())
        self.assertEqual(ours.GetNumberOfPoints(), wanted.GetNumberOfPoints())
        if ours.GetNumberOfPolys():
            self.assert_close(meshes.rim_length(ours) / meshes.rim_length(wanted), 1, 1e-5)

    def assert_ball(self, surface, tolerance):
        self.assertEqual(len(meshes.rim(surface)), 0)
        self.assert_close(meshes.enclosed(surface) / (4 / 3 * np.pi * 0.4**3), 1, tolerance)
        outward = (s.values(surface, "Normals") * (s.points(surface) - 0.5)).sum(1) / 0.4
        self.assertGreater(outward.min(), 0.7)

    def test_solids_as_vtk_contours_them(self):
        image = s.image((6, 7, 8), (1, -2, 3))
        self.assert_like(
            contour(image, noise(image)), theirs(image, noise(image), vtkFlyingEdges3D)
        )
        for kind in set(meshes.SPLITS) - {model.VTK_POLYHEDRON}:
            with self.subTest(kind):
                grid = meshes.split(meshes.shaken(POINTS, 0.02 * (kind != 11)), CELLS, kind)
                self.assert_like(contour(grid, noise(grid)), theirs(grid, noise(grid)))

    def test_sheets_and_lines_as_vtk_contours_them(self):
        axes = grids.graded(12, 9, 1)
        triangles = grids.through(vtkDataSetTriangleFilter(), grids.curvilinear(axes))
        for grid in (
            *(s.image(shape) for shape in ((1, 9, 12), (9, 1, 12), (9, 12, 1))),
            *(make(axes) for make in (grids.rectilinear, grids.unstructured, grids.polygonal)),
            triangles,
        ):
            with self.subTest(grid.GetClassName()):
                cells = grids.through(vtkAppendFilter(), grid)
                self.assert_like(contour(grid, noise(grid)), theirs(cells, noise(grid)))
        for shape in ((1, 1, 5), (1, 5, 1), (5, 1, 1)):
            ends = contour(s.image(shape), [-1.0, 3, 1, -1, -2])
            self.assertEqual(ends.GetNumberOfVerts(), 2)
            self.assert_close(s.points(ends).sum(1), [0.25, 2.5])

    def test_any_mix_of_cells_closes_and_faces_outwards(self):
        random = np.random.default_rng(0)
        mix = random.choice([12, 14, 42], len(CELLS))
        mirrored = np.where(random.random((len(CELLS), 1)) < 0.5, CELLS, np.roll(CELLS, 4, 1))
        for cells, kinds in (*((CELLS, kind) for kind in (10, 13, 42)), (mirrored, mix)):
            for points in (meshes.shaken(POINTS, 0.02), 1 - meshes.shaken(POINTS, 0.02)):
                with self.subTest(kinds=np.unique(kinds)):
                    grid = meshes.split(points, cells, kinds)
                    self.assert_ball(contour(grid, ball(grid)), 0.2)
                    self.assertEqual(len(meshes.rim(contour(grid, noise(grid, closed=True)))), 0)

    def test_concave_cells(self):
        """A plane through both arms of a U, and one that has the U as its section."""
        ring = [(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)]
        points = np.array([(*corner, z) for z in (0, 1) for corner in ring], float)
        sides = [(k, (k + 1) % 8, 8 + (k + 1) % 8, 8 + k) for k in range(8)]
        solid = meshes.mesh(points, [[range(8), range(8, 16), *sides]], model.VTK_POLYHEDRON)
        sheet = meshes.mesh(points[:8], [range(8)], model.VTK_POLYGON)
        for sign in (1, -1):
            self.assert_close(s.extent_of(contour(solid, sign * (points[:, 1] - 2))), 2)
            self.assert_close(s.extent_of(contour(solid, sign * (points[:, 2] - 0.3))), 7)
            self.assert_close(s.extent_of(contour(sheet, sign * (points[:8, 1] - 2))), 2)
        fronts = [points[:8, 1] - front for front in (0.5, 2)]
        self.assert_close(s.extent_of(parts(sheet, fronts)["Band100"]), 3.5)

    def test_curved_cells(self):
        for kind, cells in ((25, (5, 4, 4)), (29, (4, 4, 4)), (72, (3, 3, 3))):
            grid = meshes.of_higher_order(kind, cells)
            for mirror in (False, True):
                with self.subTest(kind=kind, mirror=mirror):
                    s.points(grid)[:] = 1 - s.points(grid)
                    self.assert_ball(contour(grid, ball(grid)), 0.12)
        for kind in (23, 70):
            grid = meshes.of_higher_order(kind, (8, 8, 1), 2)
            found = parts(grid, [ball(grid), ball(grid) - 0.07])
            self.assert_close(s.extent_of(found["Union100"]), 0.8 * np.pi, 0.02)
            self.assert_close(s.extent_of(found["Band100"]), 0.07 * np.pi, 0.005)

    def test_a_ball_that_only_the_centre_of_a_face_sees(self):
        grid = meshes.of_higher_order(25, (2, 1, 1))
        surface = parts(grid, [ball(grid)] * 2, Width=1)["Median"]
        self.assertLess(ball(grid).max(), 0)
        self.assertEqual(len(meshes.rim(surface)), 0)
        self.assertGreater(meshes.enclosed(surface), 0.01)

    def test_a_band_is_what_lies_between_its_envelopes(self):
        """In a triangle, the area where a linear field is positive follows from its corners."""
        grid = grids.through(vtkDataSetTriangleFilter(), s.image((1, 9, 12)))
        triangles = s.vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 3)

        def area(field):
            low, middle, high = np.sort(field[triangles].astype(float)).T
            tip = high**2 / ((high - low) * (high - middle))
            rest = 1 - low**2 / ((high - low) * (middle - low))
            return np.select([low >= 0, middle >= 0, high >= 0], [1, rest, tip]).sum() / 2

        fields = np.random.default_rng(0).normal(size=(3, 108)).astype("f4")
        band = parts(grid, fields)["Band100"]
        self.assert_close(s.extent_of(band), area(fields.max(0)) - area(fields.min(0)), 1e-4)

    def test_values_on_the_level_keep_the_surface_whole(self):
        grid = s.image((8, 8, 8), [1 / 7] * 3)
        surface = contour(grid, np.floor(noise(grid, closed=True)))
        self.assertEqual(len(meshes.rim(surface)), 0)
        self.assert_close(
            np.linalg.norm(s.values(surface, "Normals"), axis=1),
            np.ones(surface.GetNumberOfPoints()),
        )


class MissingData(s.Case):
    FRONTS = (5.8, 6.5, 7.2)

    def maps(self, holes, kind="f4"):
        """Warm below each front, with a hole in some members."""
        fields = np.array([front - Y for front in self.FRONTS], kind)
        fields[holes] = np.nan
        return fields

    def assert_straight(self, line, front, length):
        self.assert_close(s.points(line)[:, 1], np.full(line.GetNumberOfPoints(), front), 1e-5)
        self.assert_close(s.extent_of(line), length, 1e-5)

    def test_a_coast_is_no_contour(self):
        image = s.image((1, 11, 13))
        for grid, kind, settings in (
            (image, "f4", {}),
            (image, "f8", {"Width": 1}),
            (image, "f4", {"MaskModel": "Normalized", "Range": [-1, 1]}),
            (grids.through(vtkAppendFilter(), image), "f4", {}),
        ):
            for rows, length in ((slice(1, 4), 12), (slice(1, 9), 6)):
                with self.subTest(kind=kind, rows=rows, **settings):
                    found = parts(grid, self.maps(np.s_[:, rows, 4:9], kind), **settings)
                    for name, front in zip(("Intersection100", "Median", "Union100"), self.FRONTS):
                        self.assert_straight(found[name], front, length)
                    self.assert_close(s.extent_of(found["Band100"]), 1.4 * length, 1e-5)

    def test_below_and_band(self):
        fields = self.maps(np.s_[:, 5:, 4:9])
        found = parts(s.image((1, 11, 13)), fields, MaskModel="Below")
        self.assert_straight(found["Union100"], 5.8, 6)
        found = parts(s.image((1, 11, 13)), fields, MaskModel="Band", Width=4)
        self.assert_close(s.extent_of(found["Median"]), 12)

    def test_a_hole_in_one_member(self):
        """Within it the union goes on with the others, and the intersection is unknown."""
        found = parts(s.image((1, 11, 13)), self.maps(np.s_[2, 1:9, 4:9]))
        union = s.points(found["Union100"])
        self.assert_close(union[:, 1], np.where(abs(union[:, 0] - 6) < 2.5, 6.5, 7.2), 1e-5)
        self.assert_close(s.extent_of(found["Union100"]), 10, 1e-5)
        self.assert_straight(found["Intersection100"], 5.8, 6)
        self.assert_close(s.extent_of(found["Band100"]), 1.4 * 6, 1e-5)

    def test_lines_from_cells_reach_the_coast(self):
        grid = s.image((1, 12, 14), origin=(-0.5, -0.5, 0))
        found = parts(grid, self.maps(np.s_[:, 1:9, 4:9]), cells=True)
        self.assert_straight(found["Median"], 6.5, 8)
        self.assert_close(s.extent_of(found["Band100"]), 1.4 * 8, 1e-5)

    def test_surfaces_end_there_but_masks_close(self):
        grid = s.image((9, 9, 9), [1 / 8] * 3)
        field = np.where(s.points(grid)[:, 2] > 0.55, np.nan, ball(grid))
        ends = meshes.rim(contour(grid, field))
        self.assert_close(np.unique(ends[..., 2]), [0.5])
        mask = np.where(np.isnan(field), np.nan, field > 0)
        for name in ("Probability", "Label"):
            surface = parts(grid, [mask, mask], MaskModel=name)["Median"]
            self.assertEqual(len(meshes.rim(surface)), 0)
            self.assertGreater(surface.GetBounds()[5], 0.55)


s.main()
