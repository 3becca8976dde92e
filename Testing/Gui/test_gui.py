"""Open, Contour Boxplot, Apply in the real GUI; then its trace and its state in pvpython."""

import json
import os
import subprocess
from pathlib import Path

import files
import numpy as np
import pictures
import support as s
from paraview import simple as pv

HERE = Path(__file__).resolve().parent


class Gui(s.Case):
    def first_boxplot(self, masks):
        for k, mask in enumerate(masks):
            files.nifti(self.folder / f"rater{k + 1}.nii.gz", mask, np.eye(4))
        environment = {
            **os.environ,
            "PARAVIEW_TEST_DIR": str(self.folder),
            "PYTHONPATH": str(HERE),
            "LC_ALL": "C.UTF-8",
            "XDG_RUNTIME_DIR": str(self.folder),
        }
        command = ["paraview", "--dr", f"--test-script={HERE / 'first_boxplot.xml'}", "--exit"]
        run = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=150)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        self.assertNotRegex(run.stderr, r"ERR\||WARN\|")
        seen = json.loads((self.folder / "seen.json").read_text())
        self.assertCountEqual(
            seen["shown"],
            [["RenderView", "ContourBoxplot", 0], ["SpreadSheetView", "ContourBoxplot", 1]],
        )
        self.assertEqual(seen["legends"], [["Median", "50 % band", "100 % band", "Outliers"]])

    def check_replay(self, masks, colours):
        boxplot = next(
            proxy for proxy in pv.GetSources().values() if proxy.GetXMLName() == "ContourBoxplot"
        )
        self.assert_close(s.table(boxplot)["Depth"], s.pid(masks))
        pv.SaveScreenshot(str(self.folder / "replay.png"), pv.GetRenderViews()[0])
        self.assertFalse(pictures.missing_colours(self.folder / "replay.png", colours))
        pv.ResetSession()

    def check(self, colours, **settings):
        made = s.leaves(
            s.output(pv.SyntheticEnsemble(NumberOfMembers=20, OutlierFraction=0.05, **settings))
        )
        masks = [s.values(member).reshape(member.GetDimensions()[::-1]).copy() for member in made]
        pv.ResetSession()
        self.first_boxplot(masks)
        self.assertFalse(pictures.missing_colours(self.folder / "view.png", colours))
        exec((self.folder / "trace.py").read_text(), {})
        self.check_replay(masks, colours)
        pv.LoadState(str(self.folder / "state.pvsm"))
        self.check_replay(masks, colours)

    def test_solids(self):
        self.check(["yellow"], Resolution=24)

    def test_flat(self):
        self.check(pictures.HUES, Shape="Contours")


s.main()
