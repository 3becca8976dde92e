"""Members come onto one grid without interpolation wherever that can be done."""

import definitions
import files
import grids
import meshes
import numpy as np
import shuffles
import support as s
from paraview import simple as pv

MASKS = s.blobs(4)
SHAPE = MASKS[0].shape


def matchings(proxy):
    proxy.UpdatePipeline()
    proxy.SMProxy.UpdatePropertyInformation()
    return proxy.SMProxy.GetProperty("NumberOfMatchings").GetElement(0)


def source(members):
    return s.source(s.blocks(members, [f"m{k}" for k in range(len(members))]))


def cropped(masks, boxes):
    """The crops, and the whole masks with NaN beyond them."""
    members, padded = [], np.full(masks.shape, np.nan)
    for mask, whole, box in zip(masks, padded, boxes):
        whole[box] = mask[box]
        origin = [part.start or 0 for part in box[::-1]]
        members.append(s.attach(s.image(mask[box].shape, origin=origin), mask[box]))
    return members, padded


BOXES = [np.s_[:5, :, 1:], np.s_[1:, 2:, :], np.s_[:, :7, :9], np.s_[1:6, 1:8, 2:9]]


class CommonGrid(s.Case):
    def test_any_numbering_partition_crop_and_order(self):
        for name, members, wanted in shuffles.ensembles(range(12)):
            with self.subTest(name):
                data = source([shuffles.as_block(pieces) for pieces in members])
                rows = s.table(pv.ContourBoxplot(Input=data, ReferenceMember=name[2] % 5))
                self.assert_close(rows.get("Depth"), wanted, 3e-6)

    def test_streamed(self):
        for k, (name, members, wanted) in enumerate(shuffles.ensembles(range(2))):
            (self.folder / str(k)).mkdir()
            for n, pieces in enumerate(members):
                if "mesh" in name[0]:
                    files.pvtu(self.folder / f"{k}/m{n}.pvtu", pieces)
                else:
                    files.vtk(self.folder / f"{k}/m{n}.vti", pieces[0])
            with self.subTest(name):
                reader = files.read(self.folder / str(k), MembersAsTimeSteps=1)
                boxplot = pv.ContourBoxplot(Input=reader, Members="Time Steps", ReferenceMember=2)
                self.assert_close(s.table(boxplot).get("Depth"), wanted, 3e-6)

    def test_exact_refuses(self):
        for _, members, wanted in shuffles.ensembles([0]):
            depth = pv.InclusionDepth(
                Input=source([shuffles.as_block(m) for m in members]), CommonGrid="Exact"
            )
            self.assert_fails(depth, "Set CommonGrid to Automatic", "'m1'")
            depth.CommonGrid = "Automatic"
            self.assert_close(s.table(depth)["Depth"], wanted, 3e-6)

    def test_each_grid_is_matched_once(self):
        members = [shuffles.as_block(m) for m in next(shuffles.ensembles([1]))[1]]
        boxplot = pv.ContourBoxplot(Input=source(members + members[1:]), MaskModel="Above")
        for isovalue in (0.4, 0.6):
            boxplot.Isovalue = isovalue
            self.assertEqual(matchings(boxplot), 4)
        self.assertEqual(s.rankings(boxplot), 2)

    def test_rounded_positions(self):
        def image(shift):
            return s.image(SHAPE, (1, 1, 4), (0, 0, 4 * shift))

        points, cells = meshes.box(10, 8, 6)
        shares = definitions.weights(meshes.mesh(points, cells))

        def mesh(shift):
            return meshes.mesh(np.add(points, [0, shift / 10, 0]), cells)

        for grid, wanted in ((image, s.pid(MASKS)), (mesh, s.pid(MASKS, shares))):

            def shifted(shift, grid=grid):
                return source([s.attach(grid(shift * (k == 2)), u) for k, u in enumerate(MASKS)])

            self.assert_depths(shifted(0.0009), wanted)
            self.assertEqual(self.messages(), [])
            self.assert_depths(shifted(0.09), wanted)
            self.assert_one_message("Warning", "GridTolerance", "'m2'")
            self.assert_fails(pv.InclusionDepth(Input=shifted(0.11)), "Resample", "'m2'")
            self.assert_depths(shifted(0.11), wanted, GridTolerance=0.2)
            self.assert_one_message("Warning", "GridTolerance", "'m2'")

    def test_a_crop_is_outside_for_masks_and_closes(self):
        members, padded = cropped(MASKS, BOXES)
        boxplot = pv.ContourBoxplot(Input=source(members))
        whole = pv.ContourBoxplot(Input=s.ensemble(np.nan_to_num(padded).astype("f4")))
        self.assert_close(s.table(boxplot)["Depth"], s.pid(np.nan_to_num(padded)))
        self.assertEqual(list(s.table(boxplot)["Missing"]), [0] * 4)
        areas = [[s.extent_of(part) for part in s.leaves(s.output(b))] for b in (boxplot, whole)]
        self.assert_close(*areas)

    def test_a_crop_is_missing_for_fields(self):
        members, padded = cropped(MASKS, BOXES)
        below = {"MaskModel": "Below", "Isovalue": 0.3}
        depth = self.assert_depths(source(members), s.pid(padded < 0.3), **below)
        self.assertEqual(list(s.table(depth)["Missing"]), list(np.isnan(padded).sum((1, 2, 3))))
        self.messages()

    def test_holes_are_missing(self):
        holes = np.random.default_rng(0).random(MASKS.shape) < 0.1
        axes = grids.graded(11, 9, 7)
        below = {"MaskModel": "Below", "Isovalue": 0.3, "Weighting": "Uniform"}
        for grid, name, flags in (
            (s.image(SHAPE), "vtkValidPointMask", (~holes).astype("i1")),
            (grids.unstructured(axes), "vtkValidPointMask", (~holes).astype("i1")),
            (grids.curvilinear(axes), "vtkGhostType", 2 * holes.astype("u1")),
        ):
            members = [s.attach(s.attach(grid, f, name), u) for f, u in zip(flags, MASKS)]
            with self.subTest(name):
                depth = self.assert_depths(source(members), s.pid((MASKS < 0.3) & ~holes), **below)
                self.assertEqual(list(s.table(depth)["Missing"]), list(holes.sum((1, 2, 3))))
        self.messages()

    def test_directions_at_the_edge_of_rounding(self):
        """Only one far corner is off by more than a tenth of a voxel."""
        members = []
        for turn, tilt, first, slices in (
            (0, 0, 0, 35),
            (9.7e-4, 3e-5, 0, 35),
            (9.7e-4, 3e-5, 5, 25),
        ):
            axes = np.array([[1, -turn, -tilt], [turn, 1, 0], [tilt, 0, 1]])
            grid = s.image((slices, 96, 96), (0.25, 0.25, 3), 3 * first * axes[2])
            grid.SetDirectionMatrix(axes.T.ravel())
            members.append(s.attach(grid, np.ones(grid.GetNumberOfPoints(), "u1")))
        self.assert_fails(pv.InclusionDepth(Input=source(members)), "lie elsewhere", "Resample")

    def test_a_reference_that_is_no_member(self):
        self.assert_fails(pv.InclusionDepth(Input=s.ensemble(MASKS), ReferenceMember=4), "0 and 3")


s.main()
