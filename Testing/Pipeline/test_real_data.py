"""Real ensembles against depths that were computed elsewhere."""

import unittest

import numpy as np
import support as s
from paraview import simple as pv
from scipy.stats import spearmanr


def read(name):
    return pv.EnsembleReader(FileNames=[str(s.DATA / name)])


@unittest.skipUnless(s.DATA.is_dir(), "IDEPTH_DATA_DIR does not exist")
class RealData(s.Case):
    def check(self, data, name, tolerance=1e-6, **settings):
        wanted = s.expected(name)
        for method, column in (("PID", "pid"), ("PID-mean", "pid_mean")):
            rows = s.table(pv.InclusionDepth(Input=data, Method=method, **settings))
            self.assertCountEqual(rows["Name"], wanted["member"])
            order = [list(rows["Name"]).index(member) for member in wanted["member"]]
            self.assert_close(rows["Depth"][order], wanted[column], tolerance)
        self.assertEqual(
            [text for text in self.messages() if "differ much in mass" not in text], []
        )

    def test_brain_labels(self):
        brains = read("cit168")
        self.check(brains, "cit168-putamen", MaskModel="Label", Labels=[201])
        self.check(brains, "cit168-subthalamic", MaskModel="Label", Labels=[420])
        boxplot = pv.ContourBoxplot(Input=brains, MaskModel="Label", Labels=[201])
        rows, grid = s.table(boxplot), s.fields(boxplot)
        self.assertEqual(list(rows["Name"][rows["Rank"] == 1]), ["CV_479463_all_jmt"])
        self.assertFalse(rows["Outlier"].any())
        names = ["Median", "Union50", "Intersection50", "Union100", "Intersection100"]
        counts = [int(s.values(grid, name).sum()) for name in names]
        self.assertEqual(counts, [15243, 18205, 13250, 19677, 11268])
        inside = np.array([grid.GetPoint(k) for k in np.flatnonzero(s.values(grid, "Union100"))])
        bounds = np.array([-31.8, -10.8, -25.9, 19.6, -15.3, 16.2])
        self.assert_close(np.ravel([inside.min(0), inside.max(0)], "F"), bounds, 0.01)
        surface = s.children(s.output(boxplot))["Union100"]
        self.assert_close(surface.GetBounds(), bounds + np.tile([-0.35, 0.35], 3), 0.01)

    def test_geopotential(self):
        data = read("ecmwf-z500/z500_ens.nc")
        self.check(data, "z500-band-55100-width-600", MaskModel="Band", Isovalue=55100, Width=600)
        self.check(
            data, "z500-below-55100-uniform", MaskModel="Below", Isovalue=55100, Weighting="Uniform"
        )

    @unittest.skipUnless(s.HAS_GRIB, "built without ecCodes")
    def test_geopotential_from_grib(self):
        data, twin = read("ecmwf-z500/z500_ens.grib"), read("ecmwf-z500/z500_ens.nc")
        self.check(
            data, "z500-band-55100-width-600", 2e-5, MaskModel="Band", Isovalue=55100, Width=600
        )
        self.assertEqual(data.TimestepValues, twin.TimestepValues)
        for ours, theirs in zip(s.leaves(s.output(data)), s.leaves(s.output(twin))):
            self.assertEqual(ours.GetBounds(), theirs.GetBounds())
            self.assert_close(s.values(ours, "z"), s.values(theirs, "z"), 0.11)

    def test_air_temperature(self):
        data = read("ensembles-tas")
        self.assertEqual(list(data.TimestepValues), [360, 1092])
        self.check(
            data, "tas-step0-below-273.15-width-2", MaskModel="Below", Isovalue=273.15, Width=2
        )

    def test_thermal_mesh(self):
        stock = pv.LegacyVTKReader(FileNames=[str(s.DATA / "thermal-mesh/thermal.vtk")])
        self.check(stock, "thermal-normalized", MaskModel="Normalized")
        self.check(
            read("thermal-mesh"), "thermal-normalized", MaskModel="Normalized", Members="Arrays"
        )

    def test_contours(self):
        data, wanted = read("contours-200"), s.expected("contours-200")
        self.check(data, "contours-200")
        self.assert_depths(data, wanted["pid"], Method="eID")
        self.assert_depths(data, wanted["prob_iou"], Method="Prob-IoU")
        self.assert_depths(data, wanted["id_peer"] + 1 / 200, Method="ID")
        similarity = s.table(pv.InclusionDepth(Input=data, Method="ISM"))["Depth"]
        self.assertGreater(spearmanr(similarity, wanted["ism_peer"])[0], 0.99)
        first = s.source(s.blocks(s.leaves(s.output(data))[:30]))
        self.assert_depths(
            first, s.expected("contours-first30-cbd")["cbd_peer"], Method="CBD", Epsilon=0.0205
        )


s.main()
