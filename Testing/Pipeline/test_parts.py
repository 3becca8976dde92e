"""The cut, the band's width and the choice of parts, on nested spheres and circles."""

import grids
import meshes
import numpy as np
import support as s
from paraview import simple as pv
from vtkmodules.vtkFiltersGeometry import vtkLinearToQuadraticCellsFilter

# By rank: the median, the other two of the central half, and the rest.
RADII = np.array([0.3, 0.28, 0.32, 0.25, 0.36])
GRID = s.image((33, 33, 33), spacing=[1 / 32] * 3)


def spheres(grid=GRID, radii=RADII, centre=(0.5, 0.5, 0.5), **settings):
    distance = np.linalg.norm(s.points(grid) - centre, axis=1)
    members = [s.attach(grid, distance - radius) for radius in radii]
    settings = {"MaskModel": "Below", "Isovalue": 0, "OutlierRule": "None", **settings}
    return pv.ContourBoxplot(Input=s.source(s.blocks(members)), **settings)


def parts(boxplot):
    return s.children(s.output(boxplot))


def section(boxplot):
    return {name: s.extent_of(part) for name, part in s.children(parts(boxplot)["Section"]).items()}


class Cut(s.Case):
    def check(self, boxplot, height, tolerance=0.02):
        median, low, high, least, most = np.pi * (RADII**2 - height**2)
        wanted = {
            "Median": 2 * np.sqrt(np.pi * median),
            "Band50": high - low,
            "Band100": most - least,
            "Interior": least,
            "Outliers": 0,
        }
        found = section(boxplot)
        self.assertEqual(list(found), list(wanted))
        np.testing.assert_allclose(list(found.values()), list(wanted.values()), tolerance)

    def test_every_kind_of_grid(self):
        points, cells = meshes.box(24, 24, 24)
        shaken = meshes.shaken(points, 0.005)
        normal = np.array([2, -1, 2]) / 3
        for grid in (
            GRID,
            grids.rectilinear([np.linspace(0, 1, 33)] * 3),
            meshes.mesh(shaken, cells),
            meshes.split(shaken, cells, s.model.VTK_TETRA),
        ):
            with self.subTest(grid.GetClassName()):
                origin = 0.5 + 0.1 * normal
                boxplot = spheres(grid, Cut=1, CutOrigin=list(origin), CutNormal=list(3 * normal))
                self.check(boxplot, 0.1, 0.03)
                median = parts(boxplot)["Median"]
                self.assertLess(((s.points(median) - origin) @ normal).max(), 1e-6)
                self.assert_close(s.extent_of(median), 2 * np.pi * 0.3 * 0.4, 0.02)

    def test_curved_cells(self):
        points, cells = meshes.box(8, 8, 8)
        grid = grids.through(vtkLinearToQuadraticCellsFilter(), meshes.mesh(points, cells))
        self.check(spheres(grid, Cut=1, CutOrigin=[0, 0, 0.55]), 0.05, 0.1)

    def test_moving_it_ranks_nothing_and_off_restores_the_whole(self):
        boxplot = spheres()
        whole = [s.extent_of(part) for part in s.leaves(s.output(boxplot))]
        boxplot.Cut = 1
        self.check(boxplot, 0)  # the middle of the median, which is a layer of the grid
        self.assert_close(
            s.output(boxplot).GetFieldData().GetArray("CutOrigin").GetTuple(0), [0.5] * 3
        )
        boxplot.CutOrigin = [0, 0, 0.39]
        self.check(boxplot, 0.11)
        boxplot.CutOrigin = [0, 0, 7]
        self.assertEqual(set(section(boxplot).values()), {0})
        boxplot.Cut = 0
        self.assertEqual([s.extent_of(part) for part in s.leaves(s.output(boxplot))], whole)
        self.assertEqual(s.rankings(boxplot), 1)

    def test_an_origin_of_zero_is_kept(self):
        self.check(
            spheres(
                s.image((33, 33, 33), [1 / 32] * 3, [-0.4] * 3),
                centre=[0.1] * 3,
                Cut=1,
                CutOrigin=[0, 0, 0],
            ),
            0.1,
        )

    def test_outliers_and_the_shown_member_have_lines(self):
        boxplot = spheres(radii=[*RADII, 0.15], OutlierRule="Count", ShowMember=4, Cut=1)
        found = section(boxplot)
        self.assert_close([found["Outliers"], found["Member"]], 2 * np.pi * np.r_[0.15, 0.36], 0.01)

    def test_a_flat_boxplot_stays_whole(self):
        flat = s.image((1, 33, 33), spacing=[1 / 32] * 3)
        self.assertNotIn("Section", parts(spheres(flat, centre=(0.5, 0.5, 0), Cut=1)))

    def test_a_plane_without_a_normal(self):
        boxplot = spheres(Cut=1, CutNormal=[0, 0, 0])
        self.assert_fails(boxplot, "CutNormal is 0, 0, 0")
        boxplot.CutNormal = [1, 0, 0]
        self.check(boxplot, 0)


class BandWidth(s.Case):
    def widths(self, boxplot):
        return s.values(parts(boxplot)["Median"], "BandWidth")

    def test_it_follows_the_widest_band(self):
        flat = s.image((1, 65, 65), spacing=[1 / 64] * 3)
        for boxplot in (spheres(), spheres(flat, centre=(0.5, 0.5, 0))):
            for bands, width in (([100, 50], 0.11), ([50], 0.04)):
                boxplot.Bands = bands
                self.assertLess(abs(self.widths(boxplot) - width).max(), 0.003)

    def test_it_is_local(self):
        """The outer sphere is off centre."""
        places = s.points(GRID)
        balls = [(0.5, 0.25), (0.5, 0.2), (0.55, 0.35)]
        members = [np.linalg.norm(places - [x, 0.5, 0.5], axis=1) - radius for x, radius in balls]
        data = s.source(s.blocks([s.attach(GRID, member) for member in members]))
        boxplot = pv.ContourBoxplot(Input=data, MaskModel="Below", Isovalue=0, OutlierRule="None")
        on_median = s.points(parts(boxplot)["Median"])
        wanted = 0.05 + 0.35 - np.linalg.norm(on_median - [0.55, 0.5, 0.5], axis=1)
        self.assert_close(self.widths(boxplot), wanted, 0.003)

    def test_members_that_share_nothing_have_none(self):
        masks = np.zeros((3, 5, 5, 12), "f4")
        for k in range(3):
            masks[k, 1:4, 1:4, 1 + 2 * k : 4 + 2 * k] = 1
        boxplot = pv.ContourBoxplot(Input=s.ensemble(masks), OutlierRule="None")
        self.assertEqual(set(np.isnan(self.widths(boxplot))), {True})


class Parts(s.Case):
    def test_show_member(self):
        boxplot = spheres()
        self.assertNotIn("Member", parts(boxplot))
        for member in (3, 0, 4):
            boxplot.ShowMember = member
            radii = np.linalg.norm(s.points(parts(boxplot)["Member"]) - 0.5, axis=1)
            self.assertLess(abs(radii - RADII[member]).max(), 0.001)
        boxplot.ShowMember = 5
        self.assert_fails(boxplot, "between 0 and 4")

    def test_normals_are_the_default_vectors(self):
        boxplot = spheres()
        boxplot.UpdatePipeline()
        self.assertEqual(list(pv.WarpByVector(Input=boxplot).Vectors), ["POINTS", "Normals"])

    def test_hidden_parts_are_empty_blocks(self):
        boxplot = spheres(OutlierRule="Count")
        envelopes = ["Union50", "Intersection50", "Union100", "Intersection100"]
        for switch, hidden in (
            ("ShowMedian", ["Median"]),
            ("ShowBands", envelopes),
            ("ShowOutliers", ["Outliers"]),
        ):
            setattr(boxplot, switch, 0)
            empty = [name for name, part in parts(boxplot).items() if not part.GetNumberOfCells()]
            self.assertEqual(empty, hidden)
            setattr(boxplot, switch, 1)
        self.assertEqual(s.rankings(boxplot), 1)


s.main()
