"""What a script or a state gives counts, also where a domain would propose another value."""

import re
from xml.etree import ElementTree

import numpy as np
import support as s
from paraview import simple as pv

DISTANCE = np.linalg.norm(np.indices((24, 24, 24)) - 11.5, axis=0)
LEVEL_SETS = [DISTANCE - radius for radius in (6, 7, 8)]


def elements(proxy, name):
    held = proxy.SMProxy.GetProperty(name)
    return [held.GetElement(k) for k in range(held.GetNumberOfElements())]


def numeric_defaults(*files):
    """Each property of numbers, with what it holds before anything is set."""
    for file in files:
        for entry in ElementTree.parse(s.ROOT / "XML" / f"{file}.xml").iter():
            if re.match("(Int|Double)Vector", entry.tag) and not entry.get("information_only"):
                text = entry.get("default_values", "")
                zeros = ["0"] * int(entry.get("number_of_elements", 0))
                kind = int if entry.tag.startswith("Int") else float
                yield entry.get("name"), list(map(kind, zeros if text == "none" else text.split()))


class GivenValues(s.Case):
    def setUp(self):
        super().setUp()
        self.addCleanup(pv.ResetSession)

    def test_an_isovalue_of_zero(self):
        data = s.ensemble(LEVEL_SETS)
        boxplot = pv.ContourBoxplot(Input=data, MaskModel="Below", Isovalue=0)
        median = s.points(s.children(s.output(boxplot))["Median"])
        self.assert_close(np.linalg.norm(median - 11.5, axis=1).mean(), 7, 0.05)

    def test_the_unit_cube_as_region(self):
        masks = s.blobs()
        data = s.ensemble(masks, spacing=[0.25] * 3)
        self.assert_depths(data, s.pid(masks[:, :5, :5, :5]), UseRegion=1, Region=[0, 1] * 3)

    def test_what_is_left_out_is_proposed(self):
        depth = pv.InclusionDepth(Input=s.ensemble(LEVEL_SETS))
        self.assert_close(depth.Isovalue, (np.min(LEVEL_SETS) + np.max(LEVEL_SETS)) / 2)
        self.assertEqual(list(depth.Region), [0, 23] * 3)

    def test_every_property_of_every_proxy(self):
        data = s.ensemble(LEVEL_SETS)
        for file, shared, arguments in (
            ("ContourBoxplot", ["DepthProperties"], {"Input": data}),
            ("InclusionDepth", ["DepthProperties"], {"Input": data}),
            ("SyntheticEnsemble", [], {}),
            ("EnsembleReader", [], {"FileNames": [str(s.ROOT / "Data/contours.nii.gz")]}),
        ):
            given = dict(numeric_defaults(file, *shared))
            self.assertGreater(len(given), 2)
            proxy = getattr(pv, file)(**arguments, **given)
            self.assertEqual({name: elements(proxy, name) for name in given}, given)

    def test_saved_states(self):
        for name in ("state.pvsm", "state.py"):
            made = pv.SyntheticEnsemble(Resolution=8)
            made.UpdatePipeline()
            boxplot = pv.ContourBoxplot(Input=made, registrationName="boxplot")
            s.change(boxplot, Isovalue=0, Region=[0, 1] * 3)
            path = self.folder / name
            if name.endswith(".py"):
                from paraview import smstate

                script = smstate.get_state(source_set=[boxplot]).replace(
                    "boxplot = Contour", "GetActiveSource().UpdatePipeline()\nboxplot = Contour"
                )
                pv.ResetSession()
                exec(script, {})
            else:
                pv.SaveState(str(path))
                pv.ResetSession()
                pv.LoadState(str(path))
            loaded = pv.FindSource("boxplot")
            self.assertEqual((loaded.Isovalue, list(loaded.Region)), (0, [0, 1] * 3))
            pv.ResetSession()


s.main()
