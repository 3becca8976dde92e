"""Stored states keep opening, and look as they did."""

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

    def test_state_of_version_1_0(self):
        pv.LoadState(str(Path(__file__).with_name("boxplot-1.0.pvsm")))
        boxplot, members = pv.FindSource("boxplot"), s.leaves(s.output(pv.FindSource("ensemble")))
        masks = [(s.values(member).astype(float) - 0.2).clip(0, 0.4) / 0.4 for member in members]
        rows = s.table(boxplot)
        self.assert_close(rows["Depth"], s.pid(masks, reliabilities=range(1, 13)))
        self.assertEqual(rows["Outlier"].sum(), 2)
        self.assertEqual(list(s.children(s.output(boxplot)))[-3:], ["Band50", "Band90", "Outliers"])
        self.assertFalse(self.missing(pv.GetRenderViews()[0]))
        display = pv.GetDisplayProperties(boxplot, pv.GetRenderViews()[0])
        self.assertEqual((boxplot.Style, display.UseShaderReplacements), ("Translucent", 0))
        self.assertEqual(display.LookupTable.EnableOpacityMapping, 1)
        # ParaView 6.1 says this of the number format of any older legend.
        self.assertEqual([text for text in self.messages() if "printf format" not in text], [])

    def test_state_with_the_solid_style(self):
        pv.LoadState(str(Path(__file__).with_name("boxplot-solid.pvsm")))
        boxplot, view = pv.FindSource("boxplot"), pv.GetRenderViews()[0]
        self.assertEqual(boxplot.Style, "Solid")
        self.assertEqual(list(s.children(s.output(boxplot)))[-2:], ["Member", "Section"])
        self.assertEqual(
            s.output(boxplot).GetFieldData().GetArray("CutOrigin").GetTuple(0), (0, 0, 0.1)
        )
        self.assertFalse(self.missing(view))
        self.assertEqual(s.output(pv.FindSource("chart")).GetNumberOfRows(), 12)
        self.assertEqual([text for text in self.messages() if "printf format" not in text], [])


s.main()
