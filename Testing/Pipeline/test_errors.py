"""Bad input gives one error and empty outputs, and the next valid Apply works."""

import os
from unittest import mock

import grids
import numpy as np
import support as s
from paraview import simple as pv

MASKS = s.blobs()
NAMES = [f"m{index}" for index in range(6)]


def replaced(member, grid=None):
    grid = grid or s.image(MASKS[0].shape)
    members = [s.attach(s.attach(grid, mask), mask, "extra") for mask in MASKS]
    members[3] = member
    return s.source(s.blocks(members, NAMES))


class Errors(s.Case):
    def check(self, words, data=None, filters=(pv.InclusionDepth, pv.ContourBoxplot), **settings):
        good = s.ensemble(MASKS)
        for make in filters:
            with self.subTest(make.__name__, words=words):
                proxy = make(Input=good)
                self.assert_close(s.table(proxy)["Depth"], s.pid(MASKS))
                before = {name: proxy.GetProperty(name).GetData() for name in settings}
                before = {
                    name: value[:] if isinstance(value, list) else value
                    for name, value in before.items()
                }
                s.change(proxy, Input=data or good, **settings)
                self.assert_fails(proxy, *words)
                s.change(proxy, Input=good, **before)
                self.assert_close(s.table(proxy)["Depth"], s.pid(MASKS))

    def test_other_grids(self):
        remedy = ["'m3'", "Set CommonGrid to Resample"]
        self.check(
            [*remedy, "lie elsewhere"],
            replaced(s.attach(s.image((7, 9, 11), origin=(0, 0.5, 0)), MASKS[3])),
        )
        self.check(
            [*remedy, "11x9x6"], replaced(s.attach(s.image((6, 9, 11), (1, 1, 1.2)), MASKS[3, :6]))
        )
        axes = grids.graded(11, 9, 7)
        self.check(
            [*remedy, "vtkRectilinearGrid"], replaced(s.attach(grids.rectilinear(axes), MASKS[3]))
        )
        moved, rewired = grids.unstructured(axes), grids.unstructured(axes)
        moved.GetPoints().SetPoint(50, 9, 9, 9)
        rewired.GetCells().GetConnectivityArray().SetValue(0, 5)
        self.check(
            [*remedy, "lie elsewhere"],
            replaced(s.attach(moved, MASKS[3]), grids.unstructured(axes)),
        )
        self.check(
            [*remedy, "connect"], replaced(s.attach(rewired, MASKS[3]), grids.unstructured(axes))
        )

    def test_missing_things(self):
        self.check(
            ["'m3'", "no point array 'Values'", "other"],
            replaced(s.attach(s.image((7, 9, 11)), MASKS[3], "other")),
        )
        self.check(["'m3'", "empty"], replaced(None))
        self.check(["no members"], s.source(s.blocks([])))
        self.check(["'m0'", "no component 1"], Component=1)
        self.check(["Time Steps", "none"], Members="Time Steps")
        self.check(
            ["fewer than two", "Time Steps"], s.source(s.attach(s.image((7, 9, 11)), MASKS[0]))
        )
        self.assert_fails(
            pv.InclusionDepth(Input=s.ensemble(MASKS), Scalars=["POINTS", "typo"]),
            "'typo'",
            "Values",
        )

    def test_values_that_do_not_fit(self):
        labels = s.ensemble((MASKS * 2.99).astype(np.uint8) * 20)
        self.check(["'m0'", "from 0 to 40", "0, 20, 40", "Label"], labels)
        self.check(["'m0'", "not probabilities"], labels, MaskModel="Probability")
        self.check(
            ["Every member is empty", "Labels 7", "0, 20, 40"],
            labels,
            MaskModel="Label",
            Labels=[7],
        )
        self.check(
            ["Every member is empty", "Isovalue 5", "from 0 to 1"], MaskModel="Above", Isovalue=5
        )

    def test_settings(self):
        self.check(["Band", "Width"], MaskModel="Band")
        self.check(["Width is -1"], MaskModel="Below", Width=-1)
        self.check(["Range"], MaskModel="Normalized", Range=[1, 0])
        self.check(["Threshold is 0"], Threshold=0)
        self.check(["2 values for 6"], MemberWeights=[1, 2])
        self.check(["MemberWeights", "negative"], MemberWeights=[1, 1, -1, 1, 1, 1])
        self.check(["FenceFactor"], FenceFactor=-1)
        self.check(["Clusters", "between 1 and 6"], Clusters=7)
        self.check(["ISM", "clusters"], Clusters=2, Method="ISM")
        self.check(["Region", "no point"], UseRegion=1, Region=[50, 60, 0, 1, 0, 1])
        for percent in (0, 101):
            self.check([f"Bands holds {percent}"], filters=[pv.ContourBoxplot], Bands=[50, percent])
        self.check(["all 6"], filters=[pv.ContourBoxplot], OutlierRule="Count", OutlierCount=6)
        self.check(["PenaltyMember"], filters=[pv.ContourBoxplot], PenaltyMember=6)

    def test_bad_weights(self):
        for bad in (-1, np.nan):
            weights = np.ones(MASKS[0].shape)
            weights[2, 2, 2] = bad
            grid = s.attach(s.image(weights.shape), weights, "w")
            data = s.source(s.blocks([s.attach(grid, mask) for mask in MASKS], NAMES))
            depth = pv.InclusionDepth(
                Input=data,
                Scalars=["POINTS", "Values"],
                Weighting="Array",
                WeightArray=["POINTS", "w"],
            )
            self.assert_fails(depth, "'w'", "'m0'", "negative")
            depth.Weighting = "Uniform"
            self.assert_close(s.table(depth)["Depth"], s.pid(MASKS))

    def test_absent_label_warns(self):
        labels = (MASKS > 0.5) * 4
        labels[[1, 4]] *= 2
        depth = self.assert_depths(
            s.ensemble(labels), s.pid(labels == 4), MaskModel="Label", Labels=[4]
        )
        self.assertEqual(list(s.table(depth)["Depth"][[1, 4]]), [0, 0])
        self.assert_one_message("Warning", "m1, m4")

    def test_cuda_works_or_says_why_not(self):
        depth = pv.InclusionDepth(Input=s.ensemble(MASKS), Device="CUDA")
        if s.table(depth):
            self.assert_close(s.table(depth)["Depth"], s.pid(MASKS))
            self.assertEqual(s.fact(depth, "Device"), "CUDA")
        else:
            self.assert_fails(depth, "GPU cannot be used", "Set Device to Automatic or CPU")
        depth.Device = "Automatic"
        self.assertEqual(s.fact(depth, "Device"), "CPU")

    def test_too_large_to_make(self):
        self.assert_fails(pv.SyntheticEnsemble(Resolution=20000), "memory", "MembersAsTimeSteps")

    def test_a_kernel_that_does_not_exist(self):
        data = s.ensemble(s.blobs())
        with mock.patch.dict(os.environ, IDEPTH_KERNEL="fastest"):
            self.assert_fails(pv.InclusionDepth(Input=data), "IDEPTH_KERNEL", "portable")
        with mock.patch.dict(os.environ, IDEPTH_KERNEL="portable"):
            self.assert_depths(data, s.pid(s.blobs()))


s.main()
