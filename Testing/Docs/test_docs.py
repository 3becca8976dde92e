"""The manual's scripts and the demo run, and the reference names every property."""

import contextlib
import csv
import io
import re
import runpy
import subprocess
import sys
import unittest
from unittest import mock

import files
import grids
import numpy as np
import pictures
import runs
import support as s
import volumes
from paraview import simple as pv

DOCS = s.ROOT / "docs"
MASKS = s.blobs(8)
# The rows of the evaluation page, and the lines of its script that give their figures.
EVALUATION = {
    "PID-mean and eID": "PID-mean against eID",
    "PID-mean and Prob-IoU": "PID-mean against Prob-IoU",
    "eID and Prob-IoU": "eID against Prob-IoU",
    "PID": "PID without the 10 lowest",
    "Prob-IoU": "Prob-IoU without the 10 lowest",
    **{f"{count} members": f"The fence, {count} members" for count in (10, 30, 100)},
    "Fuzzy: Band, Width 30 m, PID": "Fuzzy, 5620 m against 5640 m",
    "Binary: Below, eID": "Binary, 5620 m against 5640 m",
}


def table_rows(page):
    """Those that hold figures, by their first cells."""
    rows = re.findall(r"^\| ([^|]+) \| (\d.*) \|$", page.read_text(), re.M)
    return {first: rest.split(" | ") for first, rest in rows}


def run_script(path, *arguments):
    """Returns what it prints."""
    with (
        mock.patch.object(sys, "argv", [str(path), *map(str, arguments)]),
        contextlib.redirect_stdout(io.StringIO()) as printed,
    ):
        runpy.run_path(str(path), run_name="__main__")
    return printed.getvalue()


class Docs(s.Case):
    def setUp(self):
        super().setUp()
        self.addCleanup(pv.ResetSession)
        self.enterContext(contextlib.chdir(self.folder))

    def depths(self, path):
        with open(path, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def test_python_blocks(self):
        for k, mask in enumerate(MASKS):
            (self.folder / f"run{k}").mkdir()
            files.nifti(self.folder / f"run{k}/seg.nii.gz", mask)
            files.nifti(self.folder / f"rater{k}.nii.gz", (mask > 0.5).astype("u2") * 201)
            volumes.segmentation(self.folder / f"{k}.seg.nrrd", [mask.T > 0.5], [("tumour", 0, 1)])
            runs.exodus(self.folder / f"study/{k}/out", runs.steps(k))
            files.vtk(
                self.folder / f"heat{k}.vtu",
                s.attach(grids.unstructured(grids.graded(11, 9, 1)), 290 + 20 * mask[3], "T"),
            )
        files.netcdf(
            self.folder / "forecast.nc", {"z": ("number lat lon", 54500 + 1500 * MASKS[:, 3])}
        )
        files.nifti(self.folder / "t1.nii.gz", 100 + 50 * MASKS[0])
        names = {}
        for page, masks in ((DOCS / "recipes.md", MASKS), (s.ROOT / "README.md", MASKS > 0.5)):
            for block in re.findall(
                r"```python\n(?!import idepth)(.*?)```", page.read_text(), re.S
            ):
                with contextlib.redirect_stdout(io.StringIO()):
                    exec(block, names)
            self.assert_close(
                [float(row["Depth"]) for row in self.depths("depths.csv")], s.pid(masks), 1e-5
            )

    def test_the_c_example_is_the_one_that_is_built(self):
        example = (DOCS / "examples/discs.c").read_text()
        self.assertIn(f"```c\n{example}```", (DOCS / "c-interface.md").read_text())

    def test_demo_keeps_names_as_text(self):
        names = ["=1+1", 'a,"b"', "-c é", "plain"]
        for name, mask in zip(names, MASKS):
            files.nifti(self.folder / f"{name}.nii", (mask > 0.5) * np.uint8(3) + (mask > 0.9))
        command = [
            "pvbatch",
            "--dr",
            s.ROOT / "Scripts/demo.py",
            self.folder,
            "--output",
            "out",
            "--label",
        ]
        run = subprocess.run([*command, "3", "--label", "4"], capture_output=True, text=True)
        self.assertEqual((run.returncode, run.stderr), (0, ""))
        rows = {row["Name"]: float(row["Depth"]) for row in self.depths("out/depths.csv")}
        self.assert_close(
            [rows[name] for name in ("'=1+1", 'a,"b"', "'-c é", "plain")], s.pid(MASKS[:4] > 0.5)
        )
        self.assertFalse(pictures.missing_colours("out/boxplot.png", ["yellow"]))
        self.assertIn("Median", s.children(s.output(pv.OpenDataFile("out/surfaces.vtm"))))
        failed = subprocess.run([*command, "9"], capture_output=True, text=True)
        self.assertEqual(failed.returncode, 1)
        self.assertIn("0, 3, 4", failed.stderr)

    def test_pictures(self):
        run_script(DOCS / "examples/readme_picture.py", "boxplots.png")
        self.assertFalse(pictures.missing_colours("boxplots.png"))
        run_script(DOCS / "examples/export_gltf.py", "boxplot.gltf")
        self.assertEqual((self.folder / "boxplot.gltf").read_text().count('"baseColorFactor"'), 4)

    def test_weather_map(self):
        self.addCleanup(pv.LoadPalette, "BlueGrayBackground")
        run_script(DOCS / "examples/weather_map.py", "map.png")
        self.assertFalse(pictures.missing_colours("map.png", pictures.BANDS))

    def test_example_data(self):
        for shape, resolution in (("Ellipsoids", 32), ("Contours", 64)):
            made = pv.SyntheticEnsemble(Shape=shape, Resolution=resolution, NumberOfMembers=20)
            stored = files.read(s.ROOT / "Data" / f"{shape.lower()}.nii.gz")
            self.assert_close(
                *(
                    [s.values(member) for member in s.leaves(s.output(one))]
                    for one in (stored, made)
                ),
                0.002,
            )

    def test_reference_is_complete(self):
        page = (DOCS / "reference.md").read_text()
        for proxy in (
            pv.SyntheticEnsemble(),
            pv.InclusionDepth(),
            pv.ContourBoxplot(),
            pv.EnsembleReader(),
        ):
            for name in set(proxy.ListProperties()) - {
                "Input",
                "Reload",
                "TimestepValues",
                "AvailableVariables",
                "AvailableSegments",
                "FindFilesAlike",
                "FilesAlike",
            }:
                self.assertIn(f"`{name}`", page)
                self.assertTrue(
                    proxy.SMProxy.GetProperty(name).GetDocumentation().GetDescription(), name
                )


class Evaluation(s.Case):
    @unittest.skipUnless(s.DATA.is_dir(), "IDEPTH_DATA_DIR does not exist")
    def test_evaluation_page_is_current(self):
        printed = run_script(DOCS / "examples/evaluation.py", s.DATA, self.folder / "ranks.png")
        self.assertIn("PID-mean against eID: r = 0.988", printed)  # as the paper's own code gives
        lines = dict(line.split(": ") for line in printed.splitlines())
        for row, cells in table_rows(DOCS / "evaluation.md").items():
            figures = [float(x) for x in re.findall(r"= ([\d.]+)", lines[EVALUATION[row]])]
            self.assert_close([float(cell) for cell in cells[: len(figures)]], figures, 0.0015)
        self.assertEqual(list(table_rows(DOCS / "evaluation.md")), list(EVALUATION))
        self.assertEqual(
            [text for text in self.messages() if "differ much in mass" not in text], []
        )


s.main()
