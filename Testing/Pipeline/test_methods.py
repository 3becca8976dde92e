"""The other depths, the matrix, local depth, modes and the penalty map, through the filters."""

import grids
import numpy as np
import support as s
from paraview import simple as pv
from scipy.ndimage import distance_transform_edt
from scipy.stats import entropy

MASKS = s.blobs(7)


def distance_bins(inside, spacing):
    distance = distance_transform_edt(~inside, spacing) - distance_transform_edt(inside, spacing)
    return np.minimum(127, (distance - distance.min()) / np.ptp(distance) * 128).astype(int).ravel()


class Methods(s.Case):
    def test_only_binary_methods_rank_again_for_a_threshold(self):
        depth = self.assert_depths(s.ensemble(MASKS), s.pid(MASKS >= 0.5), Method="eID")
        depth.Threshold = 0.25
        self.assert_close(s.table(depth)["Depth"], s.pid(MASKS >= 0.25))

    def test_similarity(self):
        spacing = (1.37, 0.71, 1.0)
        mean, wanted = distance_bins(MASKS.mean(0) >= 0.5, spacing), []
        for mask in MASKS:
            joint = np.zeros((128, 128))
            np.add.at(joint, (distance_bins(mask >= 0.5, spacing), mean), 1)
            separate = entropy(joint.sum(0)) + entropy(joint.sum(1))
            wanted.append(2 * (separate - entropy(joint.ravel())) / separate)
        depth = pv.InclusionDepth(Input=s.ensemble(MASKS, spacing=spacing[::-1]), Method="ISM")
        self.assert_close(
            s.table(depth)["Depth"], wanted, 1e-3
        )  # a distance may round into the next bin
        voxels = s.image(np.add(MASKS[0].shape, 1), spacing[::-1])
        on_cells = s.blocks([s.attach(voxels, mask, cells=True) for mask in MASKS])
        depth = pv.InclusionDepth(Input=s.source(on_cells), Method="ISM")
        self.assert_close(s.table(depth)["Depth"], wanted, 1e-3)
        mesh = s.blocks(
            [s.attach(grids.unstructured(grids.graded(11, 9, 7)), mask) for mask in MASKS]
        )
        self.assert_fails(
            pv.InclusionDepth(Input=s.source(mesh), Method="ISM"), "ISM", "Resample To Image"
        )

    def test_matrix(self):
        depth = pv.InclusionDepth(Input=s.ensemble(MASKS))
        self.assertEqual(s.columns(s.output(depth, 2)), {})
        depth.ComputeMatrix = 1
        matrix, u = s.columns(s.output(depth, 2)), MASKS.reshape(7, -1).astype(float)
        self.assertEqual(list(matrix.pop("Name")), list(matrix))
        self.assert_close(np.transpose(list(matrix.values())), u @ u.T / u.sum(1)[:, None])

    def test_limits_point_to_pid(self):
        many = pv.SyntheticEnsemble(Shape="Contours", Resolution=8, NumberOfMembers=5001)
        self.assert_fails(pv.InclusionDepth(Input=many, Method="CBD"), "at most 300", "PID")
        self.assert_fails(pv.InclusionDepth(Input=many, Method="ID"), "at most 5000", "PID")
        self.assert_fails(pv.InclusionDepth(Input=many, ComputeMatrix=1), "at most 5000")

    def test_pid_mean_warns_of_unequal_masses(self):
        pv.InclusionDepth(
            Input=s.ensemble([MASKS[0], MASKS[0] * 0.95]), Method="PID-mean"
        ).UpdatePipeline()
        self.assertEqual(self.messages(), [])
        pv.InclusionDepth(
            Input=s.ensemble([MASKS[0], MASKS[0] * 0.5]), Method="PID-mean"
        ).UpdatePipeline()
        self.assert_one_message("Warning", "CV 0.33", "Set Method to PID")

    def test_local_depth(self):
        inside = np.zeros(MASKS[0].shape)
        inside[1:5, 3:, :6] = 1
        data = s.ensemble(MASKS)
        depth = self.assert_depths(
            data, s.pid(MASKS, inside), UseRegion=1, Region=[0, 5, 2.5, 20, 1, 4.2]
        )
        s.change(depth, RegionPosition=[2, 0, 0], RegionScale=[0.6, 1, 1])
        self.assert_close(s.table(depth)["Depth"], s.pid(MASKS, inside * (np.arange(11) >= 2)))
        depth.UseRegion = 0
        self.assert_close(s.table(depth)["Depth"], s.pid(MASKS))
        axes = grids.graded(12, 10, 8)
        mesh = s.blocks([s.attach(grids.rectilinear(axes), mask, cells=True) for mask in MASKS])
        weights = grids.sizes(axes, True) * ((axes[0][1:] + axes[0][:-1]) / 2 < 0.2)
        self.assert_depths(
            s.source(mesh), s.pid(MASKS, weights), UseRegion=1, Region=[-1, 0.2, -1, 2, -1, 2]
        )

    def test_planted_modes(self):
        masks = s.blobs(12, (10, 12, 30))
        mode = np.arange(12) % 3 == 1
        masks[mode] = np.roll(masks[mode], 11, axis=3)
        boxplot = pv.ContourBoxplot(Input=s.ensemble(masks), Clusters=2)
        rows, clusters = s.table(boxplot), s.children(s.output(boxplot))
        self.assertEqual(list(rows["Cluster"]), list(mode))
        self.assertEqual(list(clusters), ["Cluster0", "Cluster1"])
        for k, chosen in enumerate((~mode, mode)):
            self.assert_close(rows["Depth"][chosen], s.pid(masks[chosen]))
            self.assertEqual(sorted(rows["Rank"][chosen]), list(range(1, chosen.sum() + 1)))
            self.assert_close(
                s.values(s.fields(boxplot), f"Cluster{k}_Mean"), masks[chosen].mean(0).ravel()
            )
        colors = {
            s.children(blocks)["Median"].GetFieldData().GetArray("Color").GetTuple(0)
            for blocks in clusters.values()
        }
        self.assertEqual(len(colors), 2)

    def test_penalty_map(self):
        boxplot = pv.ContourBoxplot(Input=s.ensemble(MASKS, spacing=(2, 1, 1)))
        for member, depth in enumerate(s.pid(MASKS)):
            boxplot.PenaltyMember = member
            self.assert_close(
                2 * s.values(s.fields(boxplot), "Penalty").sum(dtype=float), 1 - depth
            )
        self.assertEqual(s.rankings(boxplot), 1)


s.main()
