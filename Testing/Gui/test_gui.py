"""Open, Contour Boxplot, Apply in the real GUI; then its trace and its state in pvpython."""

import csv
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


SAVE_RESULTS = """
SaveData("replay.csv", OutputPort(FindSource("ContourBoxplot1"), 1), Precision=9)
SaveScreenshot("replay.png", GetRenderViews()[0])
ResetSession()
"""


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

    def check_replay(self, script, masks, colours):
        (self.folder / "replay.py").write_text(script + SAVE_RESULTS)
        run = subprocess.run(
            ["pvpython", "--dr", "--no-mpi", "replay.py"],
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=100,
        )
        self.assertEqual((run.returncode, run.stderr), (0, ""))
        with (self.folder / "replay.csv").open() as file:
            self.assert_close([float(row["Depth"]) for row in csv.DictReader(file)], s.pid(masks))
        self.assertFalse(pictures.missing_colours(self.folder / "replay.png", colours))

    def check(self, colours, **settings):
        made = s.leaves(
            s.output(pv.SyntheticEnsemble(NumberOfMembers=20, OutlierFraction=0.05, **settings))
        )
        masks = [s.values(member).reshape(member.GetDimensions()[::-1]).copy() for member in made]
        self.first_boxplot(masks)
        self.assertFalse(pictures.missing_colours(self.folder / "view.png", colours))
        # ParaView's traces take for granted the layout that the GUI starts with.
        start = "from paraview.simple import *\nAssignViewToLayout(CreateRenderView())\n"
        self.check_replay(start + (self.folder / "trace.py").read_text(), masks, colours)
        self.check_replay("from paraview.simple import *\nLoadState('state.pvsm')", masks, colours)

    def test_solids(self):
        self.check(["yellow"], Resolution=24)

    def test_flat(self):
        self.check(pictures.HUES, Shape="Contours")


s.main()
