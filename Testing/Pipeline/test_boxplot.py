"""Surfaces and fields, on shapes whose envelopes are known."""

import grids
import numpy as np
import support as s
from paraview import servermanager
from paraview import simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkWindowedSincPolyDataFilter
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter

# Nested balls are deepest in the middle: 8, then 8.5 and 7.5; 3 is an outlier, of no weight.
RADII = [7, 8.5, 3, 8, 9, 7.5]
ENVELOPES = {
    "Median": 8,
    "Union50": 8.5,
    "Intersection50": 7.5,
    "Union100": 9,
    "Intersection100": 7,
}
TICKS = np.arange(-13.0, 14)


def turned_image():
    grid = s.image((27, 27, 27))
    turn = np.array([[0.8, 0.6, 0], [0.6, -0.8, 0], [0, 0, 1]])  # also a mirror
    grid.SetDirectionMatrix(*turn.ravel())
    grid.SetOrigin(turn @ [-13, -13, -13])
    return grid


def balls(grid, cells=False, **settings):
    places = s.points(grid)
    if cells:
        places = np.array(
            [
                s.vtk_to_numpy(grid.GetCell(k).GetPoints().GetData()).mean(0)
                for k in range(grid.GetNumberOfCells())
            ]
        )
    members = [
        s.attach(grid, np.linalg.norm(places, axis=1) - radius + 100, cells=cells)
        for radius in RADII
    ]
    data = s.source(s.blocks(members, [f"r{radius}" for radius in RADII]))
    return pv.ContourBoxplot(
        Input=data,
        **{
            "MaskModel": "Below",
            "Isovalue": 100,
            "MemberWeights": [int(r > 3) for r in RADII],
            **settings,
        },
    )


def signed_volume(surface):
    corners = s.points(surface)[vtk_to_numpy(surface.GetPolys().GetConnectivityArray())]
    return np.linalg.det(corners.reshape(-1, 3, 3)).sum() / 6


class Boxplot(s.Case):
    def assert_radii(self, boxplot, offset=0, tolerance=0.05):
        parts = s.children(s.output(boxplot))
        outliers = s.children(parts["Outliers"])
        self.assertEqual(list(outliers), ["r3"])
        for name, radius in ENVELOPES.items():
            distances = np.linalg.norm(s.points(parts[name]), axis=1)
            self.assertLess(abs(distances - radius - offset).max(), tolerance, name)
        self.assertLess(
            abs(np.linalg.norm(s.points(outliers["r3"]), axis=1).mean() - 3 - offset), 3 * tolerance
        )
        return parts

    def test_balls_on_every_grid(self):
        axes = [TICKS] * 3
        tetrahedra = grids.through(
            vtkDataSetTriangleFilter(), grids.rectilinear([0.75 * TICKS] * 3)
        )
        for grid in (
            turned_image(),
            grids.rectilinear(axes),
            grids.curvilinear(axes),
            grids.unstructured(axes),
            tetrahedra,
        ):
            with self.subTest(grid.GetClassName()):
                parts = self.assert_radii(balls(grid))
                self.assertEqual(list(parts), [*ENVELOPES, "Outliers"])
                median = parts["Median"]
                self.assert_close(abs(signed_volume(median)) / (4 / 3 * np.pi * 8**3), 1, 0.02)
                outward = (s.values(median, "Normals") * s.points(median)).sum(1) / 8
                self.assertGreater(
                    (abs(outward) if grid.IsA("vtkUnstructuredGrid") else outward).min(), 0.9
                )

    def test_discs_give_lines_and_bands(self):
        axes = [TICKS, TICKS, [0]]
        upright = s.image((27, 1, 27), origin=(-13, 0, -13))
        for grid in (
            upright,
            grids.rectilinear(axes),
            grids.curvilinear(axes),
            grids.unstructured(axes),
        ):
            with self.subTest(grid.GetClassName()):
                parts = self.assert_radii(balls(grid, OutlierRule="Count"))
                self.assertEqual(list(parts), [*ENVELOPES, "Band50", "Band100", "Outliers"])
                self.assert_close(s.extent_of(parts["Median"]) / (16 * np.pi), 1, 0.01)
                self.assert_close(
                    s.extent_of(parts["Band50"]) / (np.pi * (8.5**2 - 7.5**2)), 1, 0.02
                )
                self.assert_close(s.extent_of(parts["Band100"]) / (np.pi * (9**2 - 7**2)), 1, 0.02)

    def test_cell_data(self):
        self.assert_radii(balls(turned_image(), cells=True), tolerance=0.07)

    def test_threshold_moves_soft_surfaces_without_ranking(self):
        boxplot = balls(turned_image(), Width=1)
        self.assert_radii(boxplot)
        boxplot.Threshold = 0.25
        self.assert_radii(boxplot, offset=0.5)
        boxplot.Bands = [80, 12.5, 80]
        self.assertEqual(
            " ".join(s.children(s.output(boxplot))),
            "Median Union12.5 Intersection12.5 Union80 Intersection80 Outliers",
        )
        boxplot.OutlierRule = "None"
        self.assertEqual(s.rankings(boxplot), 1)
        s.change(
            boxplot, Falloff="Gaussian", Threshold=0.158655, Bands=[50, 100], OutlierRule="Fence"
        )
        self.assert_radii(boxplot, offset=1)
        self.assertEqual(s.rankings(boxplot), 2)

    def test_changes_redo_what_they_touch(self):
        """Nested balls, so the radius of each surface and field says which member made it."""
        boxplot = balls(turned_image(), NumberOfThreads=3)
        distance = np.linalg.norm(s.points(turned_image()), axis=1)
        before = self.assert_radii(boxplot)
        points = {name: before[name].GetPoints() for name in ENVELOPES}
        for settings, radii, outliers in (
            ({"Bands": [60, 100]}, {"Union60": 8.5, "Intersection100": 7}, ["r3"]),
            ({"Bands": [10, 20]}, {"Intersection10": 8, "Union20": 8}, ["r3"]),
            ({"Bands": [100], "OutlierRule": "None"}, {"Intersection100": 3}, []),
            ({"OutlierRule": "Count"}, {"Union100": 9, "Intersection100": 7}, ["r3"]),
        ):
            s.change(boxplot, **settings)
            parts = s.children(s.output(boxplot))
            self.assertEqual(list(s.children(parts["Outliers"])), outliers)
            self.assertIs(parts["Median"].GetPoints(), points["Median"])
            for name, radius in radii.items():
                self.assert_close(np.linalg.norm(s.points(parts[name]), axis=1).max(), radius, 0.05)
                sure = abs(distance - radius) > 1e-6
                self.assert_close(s.values(s.fields(boxplot), name)[sure], distance[sure] < radius)
        self.assertEqual(s.values(before["Union50"], "Part", cells=True)[0], 50)
        self.assertEqual(s.rankings(boxplot), 1)

    def test_fields(self):
        masks = s.blobs(9, (12, 20, 30))
        grid = s.fields(
            pv.ContourBoxplot(Input=s.ensemble(masks), OutlierRule="Count", OutlierCount=2)
        )
        ranked = masks[np.argsort(-s.pid(masks))].reshape(9, -1)
        wanted = {
            "Mean": ranked.mean(0),
            "Median": ranked[0],
            "Union50": ranked[:4].max(0),
            "Intersection50": ranked[:4].min(0),
            "Union100": ranked[:7].max(0),
            "Intersection100": ranked[:7].min(0),
        }
        self.assertEqual(grid.GetPointData().GetNumberOfArrays(), len(wanted))
        for name, field in wanted.items():
            self.assert_close(s.values(grid, name), field)

    def test_fields_can_be_fetched_and_sliced(self):
        boxplot = balls(turned_image())
        self.assertEqual(
            servermanager.Fetch(boxplot, idx=2).GetBlock(0).GetDimensions(), (27, 27, 27)
        )
        cut = pv.Slice(Input=pv.OutputPort(boxplot, 2))
        cut.SliceType.Origin, cut.SliceType.Normal = [0, 0, 0], [0, 0, 1]
        (plane,) = s.leaves(s.output(cut))
        inside = s.points(plane)[s.values(plane, "Union100") > 0.5]
        self.assert_close(np.linalg.norm(inside, axis=1).max(), 9, 0.5)

    def test_missing_values_give_finite_surfaces(self):
        f = 300 + s.blobs()
        f[:, 3, 4:, 5] = np.nan
        boxplot = pv.ContourBoxplot(Input=s.ensemble(f), MaskModel="Above", Isovalue=300.5)
        self.assertTrue(np.isfinite(s.points(s.children(s.output(boxplot))["Union100"])).all())
        self.assertEqual(s.values(s.fields(boxplot), "Union100").reshape(f[0].shape)[3, 4, 5], 0)

    def test_smoothing_and_largest_part(self):
        distance = np.linalg.norm(np.indices((30, 30, 30)) - 15.0, axis=0)
        mask = (distance < 9).astype(np.uint8)
        mask[2, 2, 2] = 1
        boxplot = pv.ContourBoxplot(Input=s.ensemble([mask, mask], origin=(-15, -15, -15)))

        def measure():
            median = s.children(s.output(boxplot))["Median"]
            return np.linalg.norm(s.points(median), axis=1), signed_volume(median)

        self.assertGreater(measure()[0].max(), 20)
        boxplot.LargestPartOnly = 1
        stepped, volume = measure()
        self.assertLess(stepped.max(), 10)
        for strength in (1, 10):
            boxplot.Smoothing = strength
            smooth, smooth_volume = measure()
            self.assertLess(smooth.std(), 0.6 * stepped.std())
            self.assert_close(smooth_volume / volume, 1, 0.015)

    def test_smoothing_is_vtks_windowed_sinc(self):
        mask = np.linalg.norm(np.indices((30, 30, 20)) - 15.0, axis=0) < 9  # open at one side
        boxplot = pv.ContourBoxplot(Input=s.ensemble([mask.astype("u1")] * 2))
        wanted = s.model.vtkPolyData()
        wanted.DeepCopy(s.children(s.output(boxplot))["Median"])
        on_rim = s.points(wanted)[:, 0] == 19
        rim = s.points(wanted)[on_rim]
        for boxplot.Smoothing in (1, 2):
            sinc = vtkWindowedSincPolyDataFilter()
            if hasattr(sinc, "SetWindowFunctionToHamming"):  # the only one before VTK 9.3
                sinc.SetWindowFunctionToHamming()
            sinc.SetPassBand(0.1)
            sinc.SetNumberOfIterations(20)
            sinc.NormalizeCoordinatesOn()
            sinc.BoundarySmoothingOff()
            wanted = grids.through(sinc, wanted)
            smooth = s.children(s.output(boxplot))["Median"]
            self.assert_close(s.points(smooth)[~on_rim], s.points(wanted)[~on_rim], 0.01)
            self.assert_close(s.points(smooth)[on_rim], rim)  # which VTK lets drift


s.main()
