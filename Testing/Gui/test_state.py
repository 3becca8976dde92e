"""Show() needs no help, and stored states keep opening."""

from pathlib import Path

import pictures
import support as s
from paraview import simple as pv


class State(s.Case):
    def setUp(self):
        super().setUp()
        self.addCleanup(pv.ResetSession)

    def missing(self, view):
        pv.SaveScreenshot(str(self.folder / "view.png"), view, ImageResolution=[600, 400])
        return pictures.missing_colours(self.folder / "view.png")

    def test_show_and_what_the_picture_check_rejects(self):
        boxplot = pv.ContourBoxplot(Input=pv.SyntheticEnsemble(Shape="Contours"))
        view = pv.CreateRenderView()
        self.assertEqual(len(self.missing(view)), 4)
        display = pv.Show(boxplot, view)
        pv.ResetCamera(view)
        self.assertFalse(self.missing(view))
        self.assertTrue(display.IsScalarBarVisible(view.SMProxy))
        display.BlockSelectors = ["/Root/Median", "/Root/Band100", "/Root/Outliers"]
        self.assertEqual(list(self.missing(view)), ["orange"])
        display.BlockSelectors = ["/"]
        display.LookupTable.IndexedColors[0] = 0.5
        boxplot.Bands = [25, 90]
        self.assertEqual(
            list(display.LookupTable.Annotations)[1::2],
            ["Median", "25 % band", "90 % band", "Outliers"],
        )
        self.assertEqual(display.LookupTable.IndexedColors[0], 0.5)
        display.ColorArrayName = ["POINTS", ""]
        self.assertEqual(len(self.missing(view)), 4)

    def test_outliers_do_not_blot_out_the_median(self):
        """The default picture is the one with all layers drawn."""
        boxplot = pv.ContourBoxplot(
            Input=pv.SyntheticEnsemble(Resolution=24), OutlierRule="Count", OutlierCount=6
        )
        view = pv.CreateRenderView()
        pv.Show(boxplot, view)
        pv.ResetCamera(view)
        shots = []
        for peels in (view.MaximumNumberOfPeels, 50):
            view.MaximumNumberOfPeels = peels
            pv.SaveScreenshot(str(self.folder / "view.png"), view, ImageResolution=[300, 300])
            shots.append(pictures.imread(str(self.folder / "view.png")))
        self.assertLess((abs(shots[0] - shots[1]) > 0.1).mean(), 0.001)

    def test_fields_as_a_volume(self):
        boxplot = pv.ContourBoxplot(Input=pv.SyntheticEnsemble(Resolution=16))
        view = pv.CreateRenderView()
        display = pv.Show(pv.OutputPort(boxplot, 2), view)
        pv.ColorBy(display, ("POINTS", "Mean"))
        pv.GetColorTransferFunction("Mean").RGBPoints = [0, 1, 1, 0, 1, 1, 1, 0]
        display.SetRepresentationType("Volume")
        pv.ResetCamera(view)
        self.assertNotIn("yellow", self.missing(view))

    def test_state_of_version_1_0(self):
        pv.LoadState(str(Path(__file__).with_name("boxplot-1.0.pvsm")))
        boxplot, members = pv.FindSource("boxplot"), s.leaves(s.output(pv.FindSource("ensemble")))
        masks = [(s.values(member).astype(float) - 0.2).clip(0, 0.4) / 0.4 for member in members]
        rows = s.table(boxplot)
        self.assert_close(rows["Depth"], s.pid(masks, reliabilities=range(1, 13)))
        self.assertEqual(rows["Outlier"].sum(), 2)
        self.assertEqual(list(s.children(s.output(boxplot)))[-3:], ["Band50", "Band90", "Outliers"])
        self.assertFalse(self.missing(pv.GetRenderViews()[0]))
        # ParaView 6.1 says this of the number format of any older legend.
        self.assertEqual([text for text in self.messages() if "printf format" not in text], [])


s.main()
