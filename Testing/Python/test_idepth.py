"""The package's results, its errors, and its manual."""

import contextlib
import ctypes
import io
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import idepth
import numpy as np
from definition import Case, blobs, inclusion, pid
from idepth import _library, _settings

ROOT = Path(__file__).resolve().parents[2]
MASKS = blobs()
FIELDS = 280 + 10 * MASKS.astype(float)
WEIGHTS = np.linspace(0, 2, 14)[:, None]


class Rank(Case):
    def test_columns(self):
        masks = np.concatenate([MASKS, np.roll(MASKS[:1], 6, 3)])
        depths, matrix = idepth.rank(masks, spacing=(1, 2, 3)), inclusion(masks)
        self.assert_close(depths.depth, pid(masks))
        self.assert_close(depths.inclusion_in, matrix.mean(1))
        self.assert_close(depths.inclusion_out, matrix.mean(0))
        self.assert_close(depths.mass, 6 * masks.sum((1, 2, 3), float), 1e-3)
        self.assert_close(depths.rank, np.argsort(np.argsort(-pid(masks))) + 1)
        low, high = np.percentile(pid(masks), [25, 75])
        self.assert_close(depths.fence, [low - 1.5 * (high - low)], 3e-6)
        self.assertEqual(list(depths.member[depths.outlier]), [9])
        self.assertFalse(idepth.rank(masks, outlier_rule=None).outlier.any())
        self.assertEqual((depths.mask_model, depths.device), ("Probability", "CPU"))
        self.assertEqual({len(column) for column in dict(depths).values()}, {10})
        self.assert_close(
            idepth.inclusion_matrix(masks, weights=WEIGHTS), inclusion(masks, WEIGHTS)
        )

    def test_settings(self):
        labels, own = (4 * MASKS).astype("i2"), np.linspace(283, 287, 9)
        ramp, mean = np.clip(0.5 - (FIELDS - 284) / 4, 0, 1), MASKS.mean(0, float)
        sums = [work(MASKS, mean).sum((1, 2, 3)) for work in (np.minimum, np.maximum)]
        for values, settings, wanted in [
            (labels, {"labels": {2, 4}}, pid(np.isin(labels, [2, 4]))),
            (labels, {"MaskModel": "Label"}, pid(labels > 0)),
            (FIELDS, {"mask_model": "normalized"}, pid(MASKS)),
            (FIELDS, {"range": (280, 285)}, pid(np.minimum(2 * MASKS, 1))),
            (FIELDS, {"mask_model": "Above"}, pid(FIELDS >= 285)),
            (FIELDS, {"mask_model": "Below", "isovalue": 284, "width": 2}, pid(ramp)),
            (FIELDS, {"mask_model": "Above", "member_isovalues": own}, pid((own <= FIELDS.T).T)),
            (
                FIELDS,
                {"mask_model": "Band", "isovalue": 285, "width": 1, "falloff": "Gaussian"},
                pid(np.exp(-((FIELDS - 285) ** 2) / 2)),
            ),
            (MASKS, {"method": "eID", "threshold": 0.25}, pid(MASKS >= 0.25)),
            (MASKS, {"method": "prob_iou"}, sums[0] / sums[1]),
            (
                MASKS,
                {"weights": WEIGHTS, "member_weights": range(9)},
                pid(MASKS, WEIGHTS, range(9)),
            ),
        ]:
            with self.subTest(settings):
                self.assert_close(idepth.rank(values, **settings).depth, wanted)

    def test_outlier_rules(self):
        wanted = pid(MASKS)
        self.assert_close(idepth.rank(MASKS, outlier_count=2).outlier, wanted < np.sort(wanted)[2])
        self.assert_close(
            idepth.rank(MASKS, outlier_depth=wanted.mean()).outlier, wanted < wanted.mean()
        )

    def test_clusters(self):
        modes = [
            np.pad(MASKS, [(0, 0)] * 3 + [(0, 17)]),
            np.pad(MASKS[:5], [(0, 0)] * 3 + [(17, 0)]),
        ]
        box = idepth.boxplot(np.concatenate(modes), clusters=2, cluster=1, outlier_rule="None")
        self.assertEqual(list(box.depths.cluster), [0] * 9 + [1] * 5)
        self.assert_close(box.depths.depth, np.concatenate([pid(mode) for mode in modes]))
        self.assert_close(box.union[100], modes[1].max(0))
        self.assert_close(box.mean, modes[1].mean(0))

    def test_errors(self):
        for masks, settings, words in [
            ([], {}, "at least one"),
            (MASKS[0, 0, 0], {}, "members first"),
            (3, {}, "one value"),
            (["a.nii", "b.nii"], {}, "Load the files"),
            ({"a": MASKS[0]}, {}, "mapping"),
            (MASKS * 1j, {}, "complex64"),
            ([MASKS[0], MASKS[1, 1:]], {}, r"Member 1 has the shape \(10, 14, 17\)"),
            (FIELDS, {}, "isovalue.*Member 0 has values from 280"),
            (MASKS * 1.06, {}, r"range=\(0, 1\)"),
            ((2 * MASKS).astype(int), {"labels": 7}, "Every member is empty.*0, 1, 2"),
            (MASKS, {"labels": 2**53}, "neighbours"),
            (MASKS, {"isovalue": 0.5}, "Below, Above or Band"),
            (MASKS, {"mask_model": "Below", "labels": 1}, "to Label"),
            (MASKS, {"mask_model": "Band", "isovalue": 0.5}, "needs a width"),
            (MASKS, {"mask_model": "Below", "isovalue": np.nan}, "finite"),
            (MASKS, {"range": (1, 0)}, "lower"),
            (MASKS, {"threshold": 0}, "above 0"),
            (MASKS, {"method": "best"}, "PID, PID-mean"),
            (MASKS, {"threads": 2}, "number_of_threads"),
            (MASKS, {"number_of_threads": 2**40}, "whole number"),
            (MASKS[:2], {"method": "CBD"}, "3 to 300"),
            (MASKS, {"method": "ID", "clusters": 2}, "PID, PID-mean or eID"),
            (MASKS, {"clusters": 10}, "between 1 and 9"),
            (MASKS, {"epsilon": 0.1}, "to CBD"),
            (MASKS, {"weights": -WEIGHTS}, "negative"),
            (MASKS, {"weights": WEIGHTS.T}, "broadcasts"),
            (MASKS, {"spacing": (1, 1)}, "each axis"),
            (MASKS, {"spacing": (1, 1, 0)}, "each spacing"),
            (MASKS, {"member_weights": [1]}, "1 for 9"),
            (MASKS, {"member_weights": [0] * 9}, "only zeros"),
            (MASKS, {"outlier_count": 1, "fence_factor": 2}, "Leave out outlier_count"),
            (MASKS, {"outlier_count": 9}, "not an outlier"),
            (MASKS, {"bands": [0]}, "percentages"),
            (MASKS, {"cluster": 1}, "below clusters"),
        ]:
            with self.subTest(words), self.assertRaisesRegex((TypeError, ValueError), words):
                idepth.boxplot(masks, **settings)
        with self.assertRaisesRegex(ValueError, "at most 5000"):
            idepth.inclusion_matrix(np.ones((5001, 2)))
        with self.assertRaisesRegex(RuntimeError, "Automatic or CPU"):
            idepth.rank(MASKS, device="CUDA", gpu=999)
        self.assert_close(
            idepth.rank(MASKS * 1.06, range=(0, 1)).depth, pid(np.minimum(MASKS * 1.06, 1))
        )

    def test_warnings(self):
        for masks, settings, words in [
            ([*MASKS, 0 * MASKS[0]], {}, "empty, and get depth 0: 9"),
            ([*MASKS, 1 + 0 * MASKS[0]], {}, "whole domain, and have no contour: 9"),
            (MASKS[:1], {}, "only one member"),
            (MASKS, {"method": "PID-mean"}, "differ much in mass"),
        ]:
            with self.subTest(words), self.assertWarnsRegex(UserWarning, words) as caught:
                idepth.rank(masks, **settings)
            self.assertEqual(caught.filename, __file__)


class Boxplot(Case):
    def test_envelopes(self):
        crisp = {"mask_model": "Above", "isovalue": 284}
        for values, settings, masks in [(MASKS, {}, MASKS), (FIELDS, crisp, FIELDS >= 284)]:
            box = idepth.boxplot(values, bands=[100, 1, 50], outlier_count=2, **settings)
            order = np.argsort(-pid(masks))
            self.assertEqual((box.median_member, list(box.outliers)), (order[0], list(order[7:])))
            self.assert_close(box.median, masks[order[0]])
            self.assert_close(box.mean, masks.mean(0))
            self.assert_close(list(box.outliers.values()), masks[order[7:]])
            for band, size in {1: 1, 50: 4, 100: 7}.items():
                self.assert_close(box.union[band], masks[order[:size]].max(0))
                self.assert_close(box.intersection[band], masks[order[:size]].min(0))

    def test_plot_of_circles(self):
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        x, y = np.linspace(-10, 10, 41), np.linspace(-9, 12, 37)
        fields = np.array([np.hypot(x, y[:, None]) - radius for radius in (2, 4, 5, 6, 8)])
        fields[:, :, 37:] = np.nan
        box = idepth.boxplot(fields, mask_model="Below", isovalue=0, outlier_rule="None")
        canvas = FigureCanvasAgg(Figure())
        axes = idepth.plot(box, canvas.figure.add_subplot(), x=x, y=y, legend=False)
        for lines, radii in zip(axes.collections, [(8, 2), (6, 4), (5,)], strict=True):
            found = np.hypot(*np.concatenate(lines.get_segments()).T)
            self.assertLess(abs(found[:, None] - radii).min(1).max(), 0.03)
        axes.set_xlim(-10, 10)
        canvas.draw()
        pixels = np.asarray(canvas.buffer_rgba())[::-1].astype(int)
        for radius, colour in {0: "white", 3: "blue", 4.5: "orange", 7: "blue", 9: "white"}.items():
            column, row = axes.transData.transform((-radius, 0)).astype(int)
            warmth = pixels[row, column, 0] - pixels[row, column, 2]
            self.assertEqual(["white", "orange", "blue"][np.sign(warmth)], colour, radius)
        with self.assertRaisesRegex(ValueError, "each column"):
            idepth.plot(box, axes, x=y)
        with self.assertRaisesRegex(ValueError, "two dimensions"):
            idepth.plot(idepth.boxplot(MASKS))


class Manual(Case):
    def run_example(self, page, **names):
        (block,) = re.findall(r"```python\n(import idepth.*?)```", page.read_text(), re.S)
        with contextlib.redirect_stdout(io.StringIO()):
            exec(block, names)
        return names

    def test_readme(self):
        self.assert_close(
            self.run_example(ROOT / "README.md", masks=MASKS)["depths"].depth, pid(MASKS)
        )

    def test_page(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        names = self.run_example(ROOT / "docs/python.md")
        self.assert_close(names["depths"].depth, pid(names["fields"] < 0.5))
        self.assertIn(7, names["box"].outliers)
        self.assertGreater(Path("boxplot.png").stat().st_size, 20000)
        for keyword in _settings.Keywords.__annotations__:
            self.assertIn(f"`{keyword}`", (ROOT / "docs/python.md").read_text())

    def test_declarations_are_those_of_the_header(self):
        facts = [
            f"IDEPTH_{name} == {value}" for name, value in _library.Constant.__members__.items()
        ]
        facts += [
            f"IDEPTH_{name} == {value}"
            for name, value in vars(_library).items()
            if name.startswith("MAX_")
        ]
        kinds = [np.dtype(code).name for code in _library.TYPES]
        for prefix, names in [
            ("", kinds),
            ("", _library.FALLOFFS),
            ("DEVICE_", _library.DEVICES),
            ("OUTLIERS_", _library.OUTLIER_RULES),
        ]:
            facts += [f"IDEPTH_{prefix}{name.upper()} == {k}" for k, name in enumerate(names)]
        for name, struct in vars(_library).items():
            if isinstance(struct, type) and issubclass(struct, ctypes.Structure):
                tag = "idepth" + re.sub("([A-Z])", r"_\1", name).lower()
                for field, kind in getattr(struct, "_fields_", []):
                    facts.append(f"offsetof({tag}, {field}) == {getattr(struct, field).offset}")
                    facts.append(f"sizeof (({tag}*)0)->{field} == {ctypes.sizeof(kind)}")
        source = "".join(f'_Static_assert({fact}, "{fact}");\n' for fact in facts)
        command = [
            "cc",
            "-fsyntax-only",
            "-include",
            ROOT / "CudaCore/include/idepth_boxplot.h",
            "-xc",
            "-",
        ]
        run = subprocess.run(command, input=source, text=True, capture_output=True)
        self.assertEqual(run.returncode, 0, run.stderr)


if __name__ == "__main__":
    unittest.main()
