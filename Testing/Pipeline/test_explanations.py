"""What a boxplot tells its user: the caption, the chart, warnings and the proposed settings."""

import unittest

import files
import numpy as np
import support as s
from netCDF4 import num2date
from paraview import servermanager
from paraview import simple as pv

MASKS = s.blobs(9)
ORDER = np.argsort(-s.pid(MASKS))


def caption(boxplot, time=None):
    return s.columns(s.output(boxplot, 3, time))["Text"][0].split("\n")


class Caption(s.Case):
    def test_members_median_and_outliers(self):
        boxplot = pv.ContourBoxplot(Input=s.ensemble(MASKS), OutlierRule="None")
        start = ["9 members, probability above 0.5", f"Median: m{ORDER[0]}"]
        self.assertEqual(caption(boxplot), [*start, "No outliers"])
        s.change(boxplot, OutlierRule="Count", OutlierCount=2, ShowMember=int(ORDER[3]))
        outliers = "Outliers: m{}, m{}".format(*sorted(ORDER[-2:]))
        self.assertEqual(caption(boxplot), [*start, outliers, f"Shown: m{ORDER[3]}, rank 4"])

    def test_what_is_inside(self):
        data = s.source(s.blocks([s.attach(s.image(u.shape), np.round(4 * u), "T") for u in MASKS]))
        for settings, words in (
            ({"MaskModel": "Label", "Labels": [2]}, "label 2"),
            ({"MaskModel": "Label", "Labels": [2, 3]}, "labels 2, 3"),
            ({"MaskModel": "Below", "Isovalue": 1.5}, "T below 1.5"),
            ({"MaskModel": "Above", "Isovalue": 2, "Width": 0.5}, "T above 2 +/- 0.5"),
            ({"MaskModel": "Normalized", "Range": [0, 8], "Threshold": 0.125}, "T above 1"),
        ):
            boxplot = pv.ContourBoxplot(Input=data, **settings)
            self.assertEqual(caption(boxplot)[0], f"9 members, {words}")

    def test_many_outliers_stay_short(self):
        made = pv.SyntheticEnsemble(Shape="Contours", NumberOfMembers=200, Resolution=16)
        lines = caption(pv.ContourBoxplot(Input=made, OutlierRule="Count", OutlierCount=90))[2:]
        self.assertEqual(len(lines), 3)
        self.assertTrue(lines[-1].endswith(f"and {90 - ''.join(lines).count(',')} more"), lines)

    def test_valid_time_in_every_calendar(self):
        times = [-700000.25, 0, 59.5, 424, 36524.75, 150000]
        calendars = ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"]
        for calendar, units in zip(
            [*calendars, "standard", "standard"],
            ["days since 1999-01-01"] * 6
            + ["hours since 1900-1-1 06:30:00.0", "minutes since 2026-03-01T00:00:00+02:00"],
        ):
            path = self.folder / f"{calendar}{units[0]}.nc"
            time = ("time", times, {"units": units, "calendar": calendar})
            files.netcdf(path, {"time": time, "u": ("time member y x", [MASKS[:, 3]] * len(times))})
            boxplot = pv.ContourBoxplot(Input=files.read(path))
            for step in times:
                wanted = num2date(step, units, calendar).isoformat(" ").removesuffix(":00")
                self.assertEqual(caption(boxplot, step)[1], f"Valid {wanted}", (units, calendar))

    @unittest.skipUnless(s.HAS_GRIB, "built without ecCodes")
    def test_valid_time_of_grib(self):
        keys = {"dataDate": 20240228, "dataTime": 1200, "step": 30}
        files.grib(
            self.folder / "a.grib2", [(MASKS[k, 3], {**keys, "number": k}) for k in range(4)]
        )
        boxplot = pv.ContourBoxplot(Input=files.read(self.folder))
        self.assertEqual(caption(boxplot)[1], "Valid 2024-02-29 18:00")


class Chart(s.Case):
    def test_depths_by_rank_with_the_fence(self):
        depths = s.pid(MASKS)[ORDER]
        low, high = np.percentile(depths, [25, 75])
        fence = low - 0.1 * (high - low)
        for make in (pv.ContourBoxplot, pv.InclusionDepth):
            ranked = make(Input=s.ensemble(MASKS), FenceFactor=0.1)
            chart = s.columns(s.output(pv.DepthChart(Input=pv.OutputPort(ranked, 1))))
            self.assertEqual(list(chart["Name"]), [f"m{k}" for k in ORDER])
            self.assert_close(chart["Rank"], range(1, 10))
            self.assert_close(chart["Depth"], depths)
            self.assert_close(chart["Fence"], [fence] * 9)
            self.assert_close(chart["Median"], [depths[0]] + [np.nan] * 8)
            self.assert_close(chart["Outliers"], np.where(depths < fence, depths, np.nan))
            self.assertLess(depths[-1], fence)

    def test_another_table(self):
        ranked = pv.InclusionDepth(Input=s.ensemble(MASKS), ComputeMatrix=1)
        self.assert_fails(pv.DepthChart(Input=pv.OutputPort(ranked, 2)), "output Depths")


class Messages(s.Case):
    def test_members_that_fill_the_domain(self):
        fields = MASKS[:4] + np.reshape([0, 2, 0, 2], (4, 1, 1, 1))
        for method in ("PID", "PID-mean", "Prob-IoU", "CBD"):
            settings = {"MaskModel": "Above", "Isovalue": 0.5, "Method": method}
            pv.InclusionDepth(Input=s.ensemble(fields), **settings).UpdatePipeline()
            (warning,) = (text for text in self.messages() if "differ much in mass" not in text)
            self.assertRegex(warning, "^Warning(.|\n)*fill the whole domain.*: m1, m3.")
        fields[1::2, 0, 0, 0] = 0
        self.assert_depths(s.ensemble(fields), s.pid(fields > 0.5), MaskModel="Above", Isovalue=0.5)

    def test_the_remedy_comes_first(self):
        pv.ContourBoxplot(Input=s.ensemble(np.round(4 * MASKS))).UpdatePipeline()
        (error,) = self.messages()
        self.assertRegex(error, r"\): Set Mask ?Model ")


class Proposals(s.Case):
    """What the GUI asks the server."""

    def proposed(self, data):
        data.UpdatePipeline()
        survey = servermanager.ProxyManager().NewProxy("ensemble_tools", "Survey")
        survey.GetProperty("Input").AddInputConnection(data.SMProxy, 0)
        survey.UpdateVTKObjects()
        survey.InvokeCommand("Survey")
        survey.UpdatePropertyInformation()
        found = survey.GetProperty("Proposal")
        arrays, model, isovalue, _, _, *labels = map(
            found.GetElement, range(found.GetNumberOfElements())
        )
        boxplot = pv.ContourBoxplot(Input=data, MaskModel=int(model), Isovalue=isovalue)
        boxplot.Members = "Arrays" if arrays else "Automatic"
        self.assertGreater(s.output(boxplot).GetBlock(0).GetNumberOfCells(), 0)
        return boxplot, labels

    def test_masks_labels_and_fields(self):
        labelled = np.choose(np.digitize(MASKS, [0.3, 0.5, 0.7]), [0, 7, 201, 2035]).astype("i2")
        for members, model, labels in (
            (MASKS, "Automatic", []),
            (np.uint8(255) * (MASKS > 0.5), "Automatic", [255]),
            (labelled, "Label", [7, 201, 2035]),
            (labelled.astype("f4"), "Label", [7, 201, 2035]),
            ((255 * s.blobs(9, (20, 20, 20))).astype("u1"), "Normalized", None),
            (280 + 20 * MASKS, "Above", []),
            (-1e-5 - MASKS, "Below", []),
            (MASKS * np.linspace(-2, 3, 9).reshape(9, 1, 1, 1), "Normalized", []),
        ):
            with self.subTest(model, kind=members.dtype):
                boxplot, found = self.proposed(s.ensemble(members))
                self.assertEqual(boxplot.MaskModel, model)
                if labels is not None:
                    self.assertEqual(found, labels)

    def test_the_isovalue_suits_every_member(self):
        """The middle of the whole range would leave all but one empty, with a warning."""
        fields = 280 + 20 * MASKS
        fields[2, 3, 4, 5] = 900
        self.assertLess(self.proposed(s.ensemble(fields))[0].Isovalue, 300)

    def test_one_file_whose_arrays_are_the_members(self):
        grid = s.image(MASKS[0].shape)
        for k, mask in enumerate(MASKS):
            grid = s.attach(grid, 280 + 20 * mask, f"run{k}")
        files.vtk(self.folder / "runs.vtk", grid)
        boxplot, _ = self.proposed(files.read(self.folder))
        self.assert_close(s.table(boxplot)["Depth"], s.pid(boxplot.Isovalue < 280 + 20 * MASKS))


s.main()
