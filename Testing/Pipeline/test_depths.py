"""Depths through the filter, against the definition: models, types, grids and weights."""

import grids
import numpy as np
import support as s
from paraview import simple as pv
from scipy.special import ndtr


class Depths(s.Case):
    def test_mask_models(self):
        f = 10 * s.blobs().astype(np.float64) + 2
        f[1, 3, 4, :4] = np.nan
        around = {"Isovalue": 6.1, "Width": 2}
        cases = [
            ((f - 2) / 10, "Normalized", {}),
            (np.clip((f - 4) / 5, 0, 1), "Normalized", {"Range": [4, 9]}),
            ((f == 2) | (f == 12), "Label", {"Labels": [2, 12]}),
            (f < 6.1, "Below", {"Isovalue": 6.1}),
            (f >= 6.1, "Above", {"Isovalue": 6.1}),
            (np.clip(0.5 - (f - 6.1) / 4, 0, 1), "Below", around),
            (np.clip(0.5 + (f - 6.1) / 4, 0, 1), "Above", around),
            (np.maximum(0, 1 - abs(f - 6.1) / 2), "Band", around),
            (ndtr((6.1 - f) / 2), "Below", {"Falloff": "Gaussian", **around}),
            (np.exp(-((f - 6.1) ** 2) / 8), "Band", {"Falloff": "Gaussian", **around}),
        ]
        data = s.ensemble(f)
        for masks, name, settings in cases:
            with self.subTest(name, **settings):
                depth = self.assert_depths(
                    data, s.pid(np.nan_to_num(masks)), MaskModel=name, **settings
                )
                self.assertEqual(list(s.table(depth)["Missing"]), [0, 4, 0, 0, 0, 0])
                self.assertEqual(s.fact(depth, "MaskModel"), name)

    def test_automatic_model_with_mixed_types(self):
        types = [np.dtype(code) for code in "bBhHiIlLqQfd"]
        masks = s.blobs(len(types)) > 0.5
        for top, name in ((1, "Probability"), (127, "Label")):
            data = s.ensemble(
                [mask.astype(kind) * kind.type(top) for mask, kind in zip(masks, types)]
            )
            self.assertEqual(s.fact(self.assert_depths(data, s.pid(masks)), "MaskModel"), name)

    def test_graded_grids(self):
        cases = [
            (make, (7, 6, depth))
            for make in (grids.rectilinear, grids.curvilinear, grids.unstructured)
            for depth in (5, 1)
        ]
        for make, counts in [*cases, (grids.polygonal, (7, 6, 1))]:
            for cells in (False, True):
                with self.subTest(make.__name__, counts=counts, cells=cells):
                    axes = grids.graded(*counts)
                    weights = grids.sizes(axes, cells)
                    masks = s.blobs(shape=weights.shape)
                    data = s.source(s.blocks([s.attach(make(axes), u, cells=cells) for u in masks]))
                    depth = self.assert_depths(data, s.pid(masks, weights))
                    self.assert_close(s.table(depth)["Mass"], (masks * weights).sum((1, 2, 3)))
                    self.assert_depths(data, s.pid(masks), Weighting="Uniform")
                    self.assertGreater(abs(s.pid(masks) - s.pid(masks, weights)).max(), 0.005)

    def test_table(self):
        masks = s.blobs(8)
        masks[5] = masks[2]
        masks[7] = masks[7, ::-1, ::-1, ::-1]
        depth = self.assert_depths(s.ensemble(masks, spacing=(1, 2, 0.25)), s.pid(masks))
        rows, mass = s.table(depth), masks.sum((1, 2, 3), dtype=float) / 2
        self.assertEqual(
            " ".join(rows),
            "Member Name Depth Rank Outlier InclusionIn InclusionOut Mass Missing Cluster",
        )
        self.assertEqual(list(rows["Member"]), list(range(8)))
        self.assertEqual(
            list(np.argsort(rows["Rank"])), list(np.argsort(-s.pid(masks), kind="stable"))
        )
        self.assert_close(rows["Mass"], mass, 1e-4)
        self.assert_close(s.fact(depth, "MassCV"), mass.std() / mass.mean())
        for k, member in enumerate(s.leaves(s.output(depth))):
            for name in ("Depth", "Rank", "Outlier"):
                self.assertEqual(member.GetFieldData().GetArray(name).GetValue(0), rows[name][k])

        wanted = s.pid(masks)
        q1, q3 = np.percentile(wanted, [25, 75])
        rules = [
            ({"OutlierRule": "Fence"}, wanted < q1 - 1.5 * (q3 - q1)),
            ({"FenceFactor": 0}, wanted < q1),
            ({"OutlierRule": "None"}, wanted < 0),
            ({"OutlierRule": "Count", "OutlierCount": 3}, wanted <= np.sort(wanted)[2]),
            ({"OutlierRule": "Depth", "OutlierDepth": wanted.mean()}, wanted < wanted.mean()),
        ]
        for settings, outliers in rules:
            s.change(depth, **settings)
            self.assertEqual(list(s.table(depth)["Outlier"]), list(outliers), settings)
        self.assertEqual(s.rankings(depth), 1)

    def test_weight_array_and_member_weights(self):
        masks, weights = s.blobs(), np.random.default_rng(1).integers(0, 9, (7, 9, 11))
        grid = s.attach(s.image(weights.shape), weights, "w")
        data = s.source(s.blocks([s.attach(grid, u) for u in masks]))
        trust = [1, 0, 2, 0.5, 1, 3]
        self.assert_depths(
            data,
            s.pid(masks, weights, trust),
            Scalars=["POINTS", "Values"],
            Weighting="Array",
            WeightArray=["POINTS", "w"],
            MemberWeights=trust,
        )

    def test_a_huge_weight_where_no_member_is(self):
        masks, weights = s.blobs(), np.full((7, 9, 11), 0.01)
        self.assertFalse(masks[:, -1, -1, -1].any())
        for weights[-1, -1, -1] in (9.96921e36, 1e40, 1e300):
            grid = s.attach(s.image(weights.shape), weights, "w")
            self.assert_depths(
                s.source(s.blocks([s.attach(grid, u) for u in masks])),
                s.pid(masks),
                Scalars=["POINTS", "Values"],
                Weighting="Array",
                WeightArray=["POINTS", "w"],
            )

    def test_an_unset_region_is_the_whole_grid(self):
        made = pv.SyntheticEnsemble(Resolution=10, NumberOfMembers=4)
        depth = pv.InclusionDepth(Input=made, UseRegion=1, Weighting="Uniform")
        masks = [s.values(member) for member in s.leaves(s.output(made))]
        self.assert_close(s.table(depth)["Depth"], s.pid(masks))

    def test_hidden_and_ghost_locations(self):
        masks, flags = s.blobs(), np.zeros((7, 9, 11), np.uint8)
        for cells, hidden in ((False, 2), (True, 32)):
            flags[:2], flags[3, 4] = hidden, 1
            garbage = np.where(flags, 99, masks)
            grid = s.attach(s.image(np.add(flags.shape, cells)), flags, "vtkGhostType", cells)
            data = s.source(s.blocks([s.attach(grid, u, cells=cells) for u in garbage]))
            self.assert_depths(data, s.pid(masks, flags == 0))

    def test_changes_to_the_input_are_seen(self):
        masks = s.blobs()
        data = s.ensemble(masks)
        depth = self.assert_depths(data, s.pid(masks))
        member = s.leaves(s.output(data))[2]
        masks[2] = masks[2, ::-1]
        s.values(member)[:] = masks[2].ravel()
        member.GetPointData().GetArray("Values").Modified()
        depth.OutlierRule = "None"
        self.assert_close(s.table(depth)["Depth"], s.pid(masks))

    def test_synthetic_ensembles(self):
        for shape in ("Ellipsoids", "Contours"):
            for grid in ("Image", "Rectilinear", "Curvilinear", "Unstructured", "Polygonal"):
                with self.subTest(shape, grid=grid):
                    made = [
                        pv.SyntheticEnsemble(Shape=shape, GridType=grid, Resolution=20, Seed=seed)
                        for seed in (3, 3, 4)
                    ]
                    same, again, other = (
                        [s.values(m) for m in s.leaves(s.output(one))] for one in made
                    )
                    self.assertTrue(np.array_equal(same, again))
                    self.assertFalse(np.array_equal(same, other))
                    planted = [
                        m.GetFieldData().GetArray("MadeAsOutlier").GetValue(0)
                        for m in s.leaves(s.output(made[0]))
                    ]
                    self.assertEqual(sum(planted), 3)
                    boxplot = pv.ContourBoxplot(Input=made[0], OutlierRule="Count", OutlierCount=3)
                    self.assertEqual(list(s.table(boxplot)["Outlier"]), planted)
                    self.assertTrue(
                        all(part.GetNumberOfCells() for part in s.leaves(s.output(boxplot)))
                    )


s.main()
