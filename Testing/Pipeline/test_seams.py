"""Points and cells that a grid holds more than once count once."""

import grids
import meshes
import numpy as np
import support as s
from paraview import simple as pv
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkStaticCleanUnstructuredGrid

POINTS, CELLS = meshes.box(6, 5, 4)
CENTRES = POINTS[CELLS].mean(1)
SHARES = grids.sizes([np.linspace(0, 1, n) for n in (7, 6, 5)], False).ravel()
# Its two sides have the same bounds.
SLANTED = CENTRES.sum(1) < 1.4


def balls(places):
    return np.array(
        [np.clip(0.5 + r - np.linalg.norm(places - 0.48, axis=1), 0, 1) for r in (0.28, 0.3, 0.33)]
    )


def pieces_of(values, sides, points=POINTS, merged=True, cells=False):
    found = [meshes.part(points, CELLS[side], merged) for side in sides]
    return [
        s.attach(grid, values[side if cells else used], cells=cells)
        for (grid, used), side in zip(found, sides)
    ]


def as_partitions(pieces):
    whole = model.vtkMultiPieceDataSet()
    for index, piece in enumerate(pieces):
        whole.SetPiece(index, piece)
    return whole


def as_one(pieces):
    """As a reader joins the files of a .pvtu."""
    joiner = vtkAppendFilter()
    for piece in pieces:
        joiner.AddInputData(piece)
    joiner.SetOutputPointsPrecision(joiner.DOUBLE_PRECISION)
    joiner.Update()
    return joiner.GetOutput()


def ensemble(join, masks, sides=(SLANTED, ~SLANTED), **how):
    return s.source(s.blocks([join(pieces_of(mask, sides, **how)) for mask in masks]))


def median(data):
    return s.children(s.output(pv.ContourBoxplot(Input=data)))["Median"]


class Seams(s.Case):
    def assert_weights(self, data, masks, weights, **settings):
        depth = self.assert_depths(data, s.pid(np.nan_to_num(masks), weights), **settings)
        rows = s.table(depth)
        np.testing.assert_allclose(rows["Mass"], np.nan_to_num(masks) @ weights, 1e-6)
        self.assertEqual(list(rows["Missing"]), list(np.isnan(masks).sum(1)))

    def test_point_data_in_any_pieces(self):
        masks = balls(POINTS)
        masks[1, ::3] = np.nan
        for join, merged in np.ndindex(2, 2):
            with self.subTest(join=join, merged=merged):
                data = ensemble((as_one, as_partitions)[join], masks, merged=merged)
                self.assert_weights(data, masks, SHARES)
                self.assert_weights(data, masks, np.ones(len(POINTS)), Weighting="Uniform")

    def test_surfaces_in_any_pieces(self):
        for cells, places in ((False, POINTS), (True, CENTRES)):
            whole = median(ensemble(as_one, balls(places), [slice(None)], cells=cells))
            for join, merged in np.ndindex(2, 2):
                with self.subTest(cells=cells, join=join, merged=merged):
                    join = (as_one, as_partitions)[join]
                    surface = median(ensemble(join, balls(places), merged=merged, cells=cells))
                    self.assert_close(s.extent_of(surface), s.extent_of(whole))
                    self.assertEqual(surface.GetNumberOfPoints(), whole.GetNumberOfPoints())
                    self.assertEqual(len(meshes.rim(surface)), 0)

    def test_a_front_on_the_seam(self):
        left = CENTRES[:, 0] < 0.5
        surface = median(ensemble(as_one, [0.9 * left] * 2, (left, ~left), cells=True))
        self.assert_close(s.extent_of(surface), 1)

    def test_ghost_points_carry_their_cells(self):
        masks, members = balls(POINTS), []
        for mask in masks:
            first, second = pieces_of(mask, (SLANTED, ~SLANTED))
            ghosts = np.isin(np.unique(CELLS[~SLANTED]), CELLS[SLANTED]).astype("u1")
            first = s.attach(first, np.zeros(first.GetNumberOfPoints(), "u1"), "vtkGhostType")
            members.append([first, s.attach(second, ghosts, "vtkGhostType")])
        for join in (as_one, as_partitions):
            data = s.source(s.blocks(map(join, members)))
            self.assert_weights(data, masks, SHARES)
            self.assert_weights(data, masks, np.ones(len(POINTS)), Weighting="Uniform")

    def test_cells_in_two_pieces(self):
        sides = (CENTRES.sum(1) < 1.8, ~SLANTED)
        self.assert_weights(ensemble(as_partitions, balls(POINTS), sides), balls(POINTS), SHARES)
        data = ensemble(as_partitions, balls(CENTRES), sides, cells=True)
        self.assert_weights(data, balls(CENTRES), np.full(len(CELLS), 1 / len(CELLS)))
        self.assertEqual(len(meshes.rim(median(data))), 0)

    def test_values_that_jump_between_blocks(self):
        left = CENTRES[:, 0] < 0.5
        for order in (1, -1):
            members = [
                pieces_of(np.full(len(POINTS), level), [left])
                + pieces_of(np.full(len(POINTS), 0.2), [~left])
                for level in (0.2, 0.6, 1)
            ]
            data = s.source(s.blocks([s.blocks(pieces[::order]) for pieces in members]))
            for weighting, total in (("Geometry", 1), ("Uniform", len(POINTS))):
                rows = s.table(pv.InclusionDepth(Input=data, Weighting=weighting))
                self.assert_close(rows["Mass"] / total, [0.2, 0.4, 0.6])

    def test_a_weight_array_counts_once_between_pieces(self):
        masks, weights = balls(POINTS), 1 + POINTS[:, 0]
        members = [
            [
                s.attach(piece, 1 + s.points(piece)[:, 0], "w")
                for piece in pieces_of(mask, (SLANTED, ~SLANTED))
            ]
            for mask in masks
        ]
        data = s.source(s.blocks(map(as_partitions, members)))
        self.assert_weights(data, masks, weights, Weighting="Array", WeightArray=["POINTS", "w"])

    def test_the_points_that_vtk_merges(self):
        grid = meshes.part(meshes.shaken(POINTS, 0.05), CELLS, merged=False)[0]
        s.points(grid)[:] += np.random.default_rng(0).uniform(0, 1e-7, s.points(grid).shape)
        grid = s.attach(grid, np.full(grid.GetNumberOfPoints(), 0.5))
        merger = vtkStaticCleanUnstructuredGrid()
        merger.SetTolerance(1e-5)
        depth = pv.InclusionDepth(Input=s.source(s.blocks([grid] * 2)), Weighting="Uniform")
        wanted = grids.through(merger, grid).GetNumberOfPoints()
        self.assert_close(s.table(depth)["Mass"], [wanted / 2] * 2, 1e-3)

    def test_a_grid_that_closes_on_itself(self):
        """Cell data on a ring whose first and last columns coincide."""
        grid = grids.curvilinear([range(17), range(6), [0]])
        angle, radius = np.meshgrid(np.linspace(0, 2 * np.pi, 17), np.arange(1.0, 7))
        s.points(grid)[:] = np.c_[
            (radius * np.cos(angle)).ravel(), (radius * np.sin(angle)).ravel(), np.zeros(102)
        ]
        mask = np.clip(1.2 - 0.2 * np.arange(5)[:, None] - 0.02 * np.arange(16), 0, 1)
        line = median(s.source(s.blocks([s.attach(grid, mask, cells=True)] * 2)))
        ends = s.points(line)[np.bincount(np.ravel(meshes.polygons(line))) == 1]
        self.assert_close(ends - ends[:1], np.zeros_like(ends))

    def test_tolerances_follow_the_shortest_edge(self):
        thin, masks = POINTS * [4e-4, 4e-4, 4], balls(CENTRES)
        self.assert_depths(ensemble(as_partitions, masks, points=thin, cells=True), s.pid(masks))
        # Rounding moves its far end by more than its first cell is wide.
        graded, x = POINTS ** [8, 1, 1], np.array([1, 0, 0])
        for points, moved, same in (
            (thin, thin + 8e-4 * x, False),
            (graded, graded * (1 + 1e-5 * x), True),
            (graded, graded + 1e-6 * x, False),
        ):
            members = [
                s.attach(meshes.mesh(p, CELLS), masks[0], cells=True) for p in (points, moved)
            ]
            depth = pv.InclusionDepth(Input=s.source(s.blocks(members)))
            if same:
                self.assertEqual(len(s.table(depth)["Depth"]), 2)
            else:
                self.assert_fails(depth, "lie elsewhere")

    def test_points_of_hidden_cells_weigh_nothing(self):
        masks = balls(POINTS)
        hidden = CENTRES[:, 0] > 0.5
        seen = POINTS[:, 0] < 0.51
        garbage = np.where(seen, masks, 99)
        halved = SHARES * seen * np.where(POINTS[:, 0] == 0.5, 0.5, 1)
        for grid, weights in (
            (s.image((5, 6, 7)), 1.0 * seen),
            (meshes.mesh(POINTS, CELLS), halved),
        ):
            grid = s.attach(grid, hidden * np.uint8(32), "vtkGhostType", cells=True)
            data = s.source(s.blocks([s.attach(grid, mask) for mask in garbage]))
            self.assert_weights(data, masks, weights)
            self.assert_weights(data, masks, 1.0 * seen, Weighting="Uniform")

    def test_byte_masks_in_pieces_along_x(self):
        masks = (s.blobs(shape=(9, 20, 31)) > 0.5).astype("u1")
        members = [
            [
                s.attach(s.image(m[..., a:b].shape, origin=(a, 0, 0)), m[..., a:b])
                for a, b in ((0, 13), (12, 31))
            ]
            for m in masks
        ]
        data = s.source(s.blocks(map(as_partitions, members)))
        self.assert_depths(data, s.pid(masks))
        self.assert_depths(data, s.pid(1 - masks), MaskModel="Label", Labels=[0])


s.main()
