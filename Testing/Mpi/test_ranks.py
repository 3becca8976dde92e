"""Every split over MPI ranks gives the depths of the definition, and the serial surfaces.

Runs on all ranks (pvbatch --symmetric). One rank writes the files, checks its results against the
definition and stores them. More ranks must then give those.
"""

import itertools
import json
import os
import shutil
from pathlib import Path

import definitions
import files
import globe
import grids
import meshes
import numpy as np
import runs
import shuffles
import support as s
from mpi4py import MPI
from paraview import simple as pv
from vtkmodules.vtkFiltersCore import vtkAppendPolyData, vtkCleanPolyData, vtkFeatureEdges

WORLD = MPI.COMM_WORLD
FOLDER = Path(os.environ["IDEPTH_MPI_FOLDER"])
MASKS = s.blobs(5, (9, 9, 11))
AXES = grids.graded(11, 9, 9)
SERIAL = {}
RUN_KINDS = ("pvd of pvtu", "decomposed exodus", "decomposed foam", "xdmf", "ensight")
POINTS, CELLS = meshes.box(10, 8, 8)
CENTRES = POINTS[CELLS].mean(1)
NODES = globe.spiral(900)[0]
GLOBE, LOWS = globe.voronoi(NODES), globe.masks(*globe.places(NODES))
STRIPS = np.tri(5, 7, 1, "f4")


def with_holes(masks):
    masks = masks.copy()
    for k, mask in enumerate(masks):
        mask[2:7, 4 + k % 2, 2:] = np.nan
    return masks


def slanted_pieces(mask, merged, ghosts):
    """Four, whose bounds overlap. A point is a ghost in all but the first that has it."""
    sides, pieces, seen = np.digitize(CENTRES.sum(1), [1, 1.3, 1.7]), [], []
    for side in range(4):
        grid, used = meshes.part(POINTS, CELLS[sides == side], merged)
        grid = s.attach(grid, mask.ravel()[used], "OnPoints")
        grid = s.attach(grid, mask[1:, 1:, 1:].ravel()[sides == side], "OnCells", cells=True)
        if ghosts:
            grid = s.attach(grid, np.isin(used, seen).astype("u1"), "vtkGhostType")
        pieces.append(grid)
        seen.extend(used)
    return pieces


def curved_strip(inside):
    """Unit squares with a degree of 3 along x and of 1 along y."""
    places = [(column / 3, row, 0) for column in range(3 * len(inside) + 1) for row in (0, 1)]
    nodes = 6 * np.arange(len(inside))[:, None] + [0, 6, 7, 1, 2, 4, 3, 5]
    grid = meshes.mesh(np.array(places), nodes, s.model.VTK_LAGRANGE_QUADRILATERAL)
    grid = s.attach(grid, np.tile([3.0, 1, 0], (len(inside), 1)), "HigherOrderDegrees", cells=True)
    grid.GetCellData().SetHigherOrderDegrees(grid.GetCellData().GetArray("HigherOrderDegrees"))
    return s.attach(grid, inside, cells=True)


def write_files():
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    mesh = globe.ugrid_mesh(*GLOBE[:2])
    files.netcdf(FOLDER / "globe.nc", {**mesh, "u": ("member faces", LOWS)})
    for k, mask in enumerate(MASKS):
        files.nifti(FOLDER / f"m{k}.nii", mask)
        files.nifti(FOLDER / f"bad{k}.nii", np.round(3 * mask) if k == 4 else mask)
        files.vtk(FOLDER / f"m{k}.vtu", s.attach(grids.unstructured(AXES), mask), "Binary")
        files.vtk(
            FOLDER / f"m{k}.vts",
            s.attach(grids.curvilinear(AXES), mask[1:, 1:, 1:], cells=True),
            "Binary",
        )
        files.vtk(FOLDER / f"m{k}.vti", s.attach(s.image((10, 10, 12)), mask, cells=True), "Binary")
        files.nifti(FOLDER / f"holed{k}.nii", with_holes(MASKS)[k])
        for merged, ghosts in ((True, False), (True, True), (False, False)):
            files.pvtu(
                FOLDER / f"m{k} {merged} {ghosts}.pvtu", slanted_pieces(mask, merged, ghosts)
            )
        files.vtk(FOLDER / f"curved{k}.vtu", curved_strip(STRIPS[k]), "Binary")
    (FOLDER / "broken.nii").write_bytes((FOLDER / "m0.nii").read_bytes()[:-9])
    files.netcdf(FOLDER / "series.nc", {"u": ("time member y x", MASKS.transpose(1, 0, 2, 3)[3:6])})
    entries = "".join(f'<DataSet index="{k}" name="m{k}" file="m{k}.vtu"/>' for k in range(5))
    kind = "vtkMultiBlockDataSet"
    text = f'<VTKFile type="{kind}" version="1.0"><{kind}>{entries}</{kind}></VTKFile>'
    (FOLDER / "all.vtm").write_text(text)
    entries = ""
    for k in range(5):
        for kind in RUN_KINDS:
            runs.WITH_TIMES[kind](FOLDER / kind / f"run{k}", runs.steps(k))
        for kind in ("cgns", "vtkhdf"):
            runs.ONE_STEP[kind](FOLDER / kind / f"run{k}", runs.steps(k)[2])
        entries += f'<Block index="{k}" name="run{k}">'
        for n, (name, where) in enumerate(runs.BLOCKS.items()):
            files.vtk(FOLDER / f"{name}{k}.vtu", runs.grid(runs.steps(k)[2], where), "Binary")
            entries += f'<DataSet index="{n}" name="{name}" file="{name}{k}.vtu"/>'
        entries += "</Block>"
    runs.index(FOLDER / "runs.vtm", "vtkMultiBlockDataSet", entries)


def slab(mask, cells, ghosts, mesh):
    """This rank's layers of a member; with `ghosts`, one more on each side, flagged."""
    layers = len(mask) - (not cells)
    first, end = (layers * (WORLD.rank + k) // WORLD.size for k in (0, 1))
    if first == end:
        return None
    low, high = max(0, first - ghosts), min(layers, end + ghosts)
    axes = [np.arange(n + cells) for n in mask.shape[::-1]]
    axes[2] = axes[2][low : high + 1]
    grid = (
        grids.unstructured(axes)
        if mesh
        else s.image([len(a) for a in axes[::-1]], origin=(0, 0, low))
    )
    if ghosts:
        flags = np.repeat(
            [not first <= z < end for z in range(low, high)],
            grid.GetNumberOfCells() // (high - low),
        )
        grid = s.attach(grid, flags.astype(np.uint8), "vtkGhostType", cells=True)
    return s.attach(grid, mask[low : high + (not cells)], cells=cells)


def by_space(masks=MASKS, cells=False, ghosts=0, mesh=False):
    return s.source(s.blocks([slab(mask, cells, ghosts, mesh) for mask in masks]))


def open_edges(surface):
    """The length of the edges that are open or doubled, once the ranks' parts are joined."""
    joined = vtkAppendPolyData()
    for part in WORLD.allgather(serialise(surface)):
        joined.AddInputData(deserialise(*part))
    joined.Update()
    merge = vtkCleanPolyData()
    merge.SetTolerance(1e-6)
    edges = vtkFeatureEdges()
    edges.FeatureEdgesOff()
    return s.extent_of(grids.through(edges, grids.through(merge, joined.GetOutput())))


def serialise(surface):
    if surface.GetNumberOfPolys() == 0:
        return np.zeros((0, 3)), []
    ids = s.vtk_to_numpy(surface.GetPolys().GetConnectivityArray())
    starts = s.vtk_to_numpy(surface.GetPolys().GetOffsetsArray())[1:-1]
    return s.points(surface).astype(float), [polygon.tolist() for polygon in np.split(ids, starts)]


def deserialise(places, polygons):
    surface = s.model.vtkPolyData()
    surface.SetPoints(s.core.vtkPoints())
    surface.GetPoints().SetData(s.numpy_to_vtk(places, deep=True))
    surface.SetPolys(s.model.vtkCellArray())
    for polygon in polygons:
        surface.GetPolys().InsertNextCell(len(polygon), polygon)
    return surface


def defined_depths(data, clusters, settings):
    """From the input of a lone rank, in which each member is whole."""
    in_steps = settings.get("OverTime") or settings.get("Members") == "Time Steps"
    steps = []
    for time in list(data.TimestepValues) if in_steps else [None]:
        members = s.leaves(s.output(data, time=time))
        cells = members[0].GetPointData().GetNumberOfArrays() == 0
        name = next(filter(members[0].GetAttributes(cells).HasArray, ("Values", "RTData", "u")))
        steps.append([s.values(member, name, cells).copy() for member in members])
    weights = definitions.weights(members[0], cells)
    if settings.get("Weighting") == "Uniform":
        weights = np.ones_like(weights)
    if settings.get("UseRegion"):
        places, (low, high) = s.points(members[0]), np.reshape(settings["Region"], (3, 2)).T
        weights = weights * ((places >= low) & (places <= high)).all(1)
    masks = definitions.masks(np.concatenate(steps, axis=settings.get("OverTime", 0)), **settings)
    weights, depths = np.resize(weights, masks.shape[1]), np.zeros(len(masks))
    for cluster in set(clusters):
        chosen = clusters == cluster
        depths[chosen] = definitions.depths(masks[chosen], weights, **settings)
    return depths


class Ranks(s.Case):
    def same(self, name, data, time=None, depths=None, **settings):
        """Does all collective work before it asserts, so that a failure cannot hang the others."""
        boxplot = pv.ContourBoxplot(Input=data, **{"OutlierRule": "Count", **settings})
        rows, parts = s.table(boxplot, time), s.leaves(s.output(boxplot, time=time))
        found = {key: column.tolist() for key, column in WORLD.bcast(rows).items()}
        found["areas"] = WORLD.allreduce(np.array([s.extent_of(part) for part in parts])).tolist()
        widths = parts[0].GetPointData().GetArray("BandWidth") if parts else None
        widest = np.nan_to_num(s.vtk_to_numpy(widths)).max(initial=0) if widths else 0
        found["widest"] = WORLD.allreduce(float(widest), MPI.MAX)
        found["edges"] = open_edges(parts[0]) if parts else None
        with self.subTest(name):
            self.assertEqual(len(rows["Depth"]) > 0, WORLD.rank == 0)
            if WORLD.size == 1:
                SERIAL[name] = found
                if settings.get("Method") == "CBD":
                    settings["Epsilon"] = s.fact(boxplot, "Epsilon")
                if depths is None:
                    depths = defined_depths(data, rows["Cluster"], settings)
                self.assert_close(found["Depth"], depths)
                return found
            serial = SERIAL[name]
            self.assert_close(found["Depth"], serial["Depth"])
            for key in ("Name", "Rank", "Outlier", "Missing", "Cluster"):
                self.assertEqual(found[key], serial[key])
            np.testing.assert_allclose(found["Mass"], serial["Mass"], 1e-6)
            np.testing.assert_allclose(found["areas"], serial["areas"], 1e-5)
            self.assert_close(found["edges"], serial["edges"], 1e-3)
            np.testing.assert_allclose(found["widest"], serial["widest"], 1e-4)
        return found

    def fails(self, data, *words, **settings):
        boxplot = pv.ContourBoxplot(Input=data, **settings)
        empty = s.leaves(s.output(boxplot)) == [] and s.table(boxplot) == {}
        messages = [text for texts in WORLD.allgather(self.messages()) for text in texts]
        with self.subTest(words=words):
            self.assertTrue(empty)
            self.assertEqual(len(messages), 1, messages)
            self.assertTrue(all(word in messages[0] for word in words), messages)

    def test_split_by_space(self):
        holes = MASKS.copy()
        holes[1, :, 0, 0] = np.nan
        for cells, ghosts, mesh in np.ndindex(2, 2, 2):
            self.same(f"space {cells} {ghosts} {mesh}", by_space(holes, bool(cells), ghosts, mesh))
        self.same("uniform mesh", by_space(mesh=True), Weighting="Uniform")
        self.same(
            "faces on the seams",
            by_space(np.round(4 * MASKS), ghosts=1),
            MaskModel="Above",
            Isovalue=2,
        )

    def test_parallel_files(self):
        """Against one whole mesh, since even one rank reads four pieces."""
        whole = meshes.mesh(POINTS, CELLS)
        shares = grids.sizes([np.linspace(0, 1, n) for n in (11, 9, 9)], False)
        groups = {}
        for how in ("True False", "True True", "False False"):
            paths = (str(FOLDER / f"m{k} {how}.pvtu") for k in range(3))
            readers = [pv.XMLPartitionedUnstructuredGridReader(FileName=[path]) for path in paths]
            groups[how] = pv.GroupDatasets(Input=readers)
            groups[how].BlockNames = list("abc")
        for scalars, masks, weighting, weights in (
            (["POINTS", "OnPoints"], MASKS[:3], "Geometry", shares),
            (["POINTS", "OnPoints"], MASKS[:3], "Uniform", None),
            (["CELLS", "OnCells"], MASKS[:3, 1:, 1:, 1:], "Geometry", None),
        ):
            settings = {"Scalars": scalars, "Weighting": weighting, "depths": s.pid(masks, weights)}
            members = [s.attach(whole, u, scalars[1], scalars[0] == "CELLS") for u in masks]
            name = f"whole {scalars} {weighting}"
            data = s.source(s.blocks(members if WORLD.rank == 0 else [None] * 3))
            wanted = self.same(name, data, **settings)
            for how, grouped in groups.items():
                found = self.same(f"{name} {how}", grouped, **settings)
                with self.subTest(name, how=how):
                    self.assert_close(found["areas"], wanted["areas"], 1e-5)
                    self.assert_close(found["edges"], wanted["edges"], 1e-5)

    def test_the_edge_of_missing_data(self):
        around = {"MaskModel": "Above", "Isovalue": 0.5}
        wanted = self.same("holes by member", files.read(FOLDER / "holed?.nii"), **around)
        self.assertGreater(wanted["edges"], 1)
        for cells, mesh in np.ndindex(2, 2):
            self.same(
                f"holes {cells} {mesh}", by_space(with_holes(MASKS), bool(cells), 0, mesh), **around
            )

    def test_cut_and_shown_member(self):
        for name, data in (
            ("image", by_space(ghosts=1)),
            ("mesh", by_space(cells=True, mesh=True)),
            ("member", files.read(FOLDER / "m?.nii")),
        ):
            found = self.same(f"cut {name}", data, Cut=1, CutNormal=[3, 1, 1], ShowMember=1)
            self.assertGreater(min(found["areas"]), 0)

    def test_more_ranks_than_cells(self):
        for mesh in (False, True):
            self.same(f"one layer {mesh}", by_space(MASKS[:, 3:5], mesh=mesh))

    def test_synthetic_slabs(self):
        for grid in ("Image", "Rectilinear", "Curvilinear", "Unstructured", "Polygonal"):
            made = pv.SyntheticEnsemble(GridType=grid, Resolution=14, NumberOfMembers=6)
            self.same(grid, made)
        self.same("flat", pv.SyntheticEnsemble(Shape="Contours", Resolution=20, NumberOfMembers=6))
        self.same(
            "many",
            pv.SyntheticEnsemble(Resolution=8, NumberOfMembers=600),
            OutlierRule="None",
            MemberWeights=list(range(600)),
        )

    def test_paraviews_own_pieces(self):
        waves = pv.GroupDatasets(
            Input=[pv.Wavelet(XFreq=f, Maximum=m) for f, m in ((60, 255), (50, 240), (70, 270))]
        )
        self.same("wavelets", waves, MaskModel="Above", Isovalue=150, Width=10)
        self.same("vtm", pv.XMLMultiBlockDataReader(FileName=[str(FOLDER / "all.vtm")]))

    def test_split_by_member(self):
        for ending in ("nii", "vtu", "vts", "vti"):
            reader = files.read(FOLDER / f"m?.{ending}")
            held = WORLD.allgather(len(s.leaves(s.output(reader))))
            self.same(ending, reader)
            self.same(
                f"{ending} below",
                reader,
                MaskModel="Below",
                Isovalue=0.4,
                Method="PID-mean",
                MemberWeights=[1, 2, 3, 4, 5],
            )
            self.assertEqual((sum(held), max(held)), (5, -(-5 // WORLD.size)))

    def test_degrees_of_cells_reach_other_ranks(self):
        reader = files.read(FOLDER / "curved?.vtu")
        depth = pv.InclusionDepth(Input=reader, Scalars=["CELLS", "Values"])
        self.assert_close(WORLD.bcast(s.table(depth).get("Depth")), s.pid(STRIPS))

    def test_a_folder_that_changes_while_ranks_list_it(self):
        for change in (shutil.copy, os.rename)[: WORLD.size]:  # a lone rank would miss the file
            folder, first = FOLDER / f"changing {WORLD.size} {change.__name__}", WORLD.rank == 0
            if first:
                folder.mkdir(exist_ok=True)
                (folder / "m0.npy").unlink(missing_ok=True)
                for k, mask in enumerate(MASKS, 1):
                    np.save(folder / f"m{k}.npy", mask)
                reader = files.read(folder)
                change(folder / "m5.npy", folder / "m0.npy")
            WORLD.barrier()
            reader = reader if first else files.read(folder)
            rows = WORLD.bcast(s.table(pv.InclusionDepth(Input=reader, Weighting="Uniform")))
            with self.subTest(change.__name__):
                members = [MASKS[int(name[1]) - 1] for name in rows["Name"]]
                self.assertEqual(set(map(np.sum, members)), set(map(np.sum, MASKS)))
                self.assert_close(rows["Depth"], s.pid(members))

    def test_an_abort_on_one_rank(self):
        """At each of its reports of progress, and again when only BandWidth is left to do."""
        layouts = {"space": by_space(), "member": files.read(FOLDER / "m?.nii")}
        for (name, data), victim in itertools.product(layouts.items(), {0, WORLD.size - 1}):
            for chance in itertools.count():
                boxplot = pv.ContourBoxplot(Input=data, Smoothing=1)
                struck = False
                for boxplot.Bands in ([50, 100], [50]):
                    with s.aborted(boxplot, chance if WORLD.rank == victim else -1) as reports:
                        made = set(WORLD.allgather(len(s.leaves(s.output(boxplot)))))
                    struck |= WORLD.bcast(len(reports) > chance, victim)
                    with self.subTest(name, victim=victim, chance=chance):
                        self.assertEqual(len(made), 1)
                boxplot.OutlierDepth = 0.25  # only so that it runs again
                depths = WORLD.bcast(s.table(boxplot).get("Depth"))
                with self.subTest(name, victim=victim, chance=chance):
                    self.assert_close(depths, s.pid(MASKS))
                if not struck:
                    break

    def test_a_grid_that_is_sent_in_parts(self):
        """Its points alone take more than one part of 16 MiB."""
        axes = [np.arange(float(n)) for n in (1000, 750, 1)]
        masks = np.arange(750000) < np.array([[2e5], [4e5], [5e5]])
        grid = grids.curvilinear(axes)
        held = [
            s.attach(grid, mask.astype("u1")) if k % WORLD.size == WORLD.rank else None
            for k, mask in enumerate(masks)
        ]
        depth = pv.InclusionDepth(Input=s.source(s.blocks(held)), Weighting="Uniform")
        self.assert_close(WORLD.bcast(s.table(depth).get("Depth")), s.pid(masks))

    def test_a_map(self):
        reader = files.read(FOLDER / "globe.nc", CentralLongitude=[180])
        self.same("globe", reader, depths=s.pid(LOWS, GLOBE[2]))
        blocks = s.children(s.output(pv.ContourBoxplot(Input=reader), 4))
        self.assertEqual(blocks["Coastlines"].GetNumberOfCells() > 0, WORLD.rank == 0)

    def test_runs(self):
        wanted = {"depths": runs.depths(5, 2), "Scalars": ["CELLS", "u"], "Threshold": 0.4}
        for kind in RUN_KINDS:
            self.same(kind, files.read(FOLDER / kind), time=2, **wanted)
        for kind in ("cgns", "vtkhdf"):
            self.same(kind, files.read(FOLDER / kind), **wanted)
        path = FOLDER / "runs.vtm"
        self.same("runs in a vtm", pv.XMLMultiBlockDataReader(FileName=[str(path)]), **wanted)
        self.same("runs in our vtm", files.read(path), **wanted)
        streamed = files.read(FOLDER / RUN_KINDS[0], MembersAsTimeSteps=1, TimeIndex=2)
        self.same("streamed runs", streamed, Members="Time Steps", **wanted)

    def test_any_numbering_partition_crop_and_order(self):
        """With each member on one rank, and with its pieces dealt to all."""
        for name, members, depths in shuffles.ensembles(range(2)):
            for step in (0, 1):
                held = [
                    [own if (k + step * p) % WORLD.size == WORLD.rank else None
                     for p, own in enumerate(pieces)]
                    for k, pieces in enumerate(members)
                ]  # fmt: skip
                data = s.source(s.blocks([shuffles.as_block(pieces) for pieces in held]))
                depth = WORLD.bcast(s.table(pv.ContourBoxplot(Input=data)).get("Depth"))
                with self.subTest(name, step=step):
                    self.assert_close(depth, depths, 3e-6)

    def test_other_grids_split_by_space(self):
        """Waves of other resolutions, which ParaView cuts into a piece for each rank."""
        extents = ([-6, 6] * 3, [-4, 6] * 3, [-6, 3] * 3)
        waves = pv.GroupDatasets(Input=[pv.Wavelet(WholeExtent=extent) for extent in extents])
        waves.BlockNames = list("abc")
        depths = None
        if WORLD.size == 1:
            inside = np.zeros((3, 13, 13, 13))
            for mask, extent, wave in zip(inside, extents, s.leaves(s.output(waves))):
                crop = mask[(slice(extent[0] + 6, extent[1] + 7),) * 3]
                crop.flat = s.values(wave, "RTData") > 150
            depths = s.pid(inside)
        self.same("crops", waves, depths=depths, MaskModel="Above", Isovalue=150)
        self.messages()  # of the missing values

    def test_other_methods(self):
        for method in ("PID-mean", "eID", "ID", "CBD", "Prob-IoU"):
            self.same(method, by_space(), Method=method)
        for name, data in (("space", by_space()), ("member", files.read(FOLDER / "m?.nii"))):
            self.same(f"{name} normalized", data, MaskModel="Normalized", Method="Fuzzy Dice")
            self.same(f"{name} clusters", data, Clusters=2, OutlierRule="None", Seed=1)
            self.same(f"{name} tidied", data, LargestPartOnly=1, PenaltyMember=2)
        self.same("region", by_space(), UseRegion=1, Region=[0, 9, 0, 9, 2, 3])
        self.messages()  # PID-mean warns of the masses

    def test_time(self):
        plume = pv.SyntheticEnsemble(
            Shape="Plume", Resolution=14, NumberOfMembers=5, NumberOfTimeSteps=3
        )
        self.same("plume", plume, time=1, OverTime=1)
        self.same("netcdf", files.read(FOLDER / "series.nc"), time=1, OverTime=1)
        self.same(
            "streamed",
            pv.SyntheticEnsemble(Resolution=14, NumberOfMembers=5, MembersAsTimeSteps=1),
            Members="Time Steps",
        )
        self.same(
            "streamed files",
            files.read(FOLDER / "m?.nii", MembersAsTimeSteps=1),
            Members="Time Steps",
        )

    def test_errors_on_one_rank(self):
        bad = MASKS.copy()
        bad[2, -1, 0, 0] = 7
        self.fails(by_space(bad), "'Member 2'", "to 7")
        self.fails(files.read(FOLDER / "bad?.nii"), "'bad4'", "MaskModel")
        self.fails(files.read(FOLDER / "m?.nii", FOLDER / "broken.nii"), "broken.nii", "truncated")
        self.fails(
            files.read(FOLDER / "m?.nii", FOLDER / "m4.vti"),
            "'m4",
            "array",
            Scalars=["POINTS", "Values"],
        )
        pieces = [slab(mask, False, 0, False) for mask in MASKS]
        if WORLD.rank == WORLD.size - 1:
            pieces[3].SetSpacing(1, 2, 1)
        self.fails(s.source(s.blocks(pieces)), "'Member 3'", "Set CommonGrid to Resample")
        if WORLD.size > 1:
            self.fails(files.read(FOLDER / "m?.nii"), "ID needs all members together", Method="ID")
        self.same("after errors", by_space())

    def test_one_rank_alone_has_a_label(self):
        binary = (MASKS > 0.5) * 1.0
        binary[2] = 0
        binary[2, -1, 4] = 255
        self.same("automatic", by_space(binary), depths=s.pid(binary > 0))


def setUpModule():
    if WORLD.size == 1:
        write_files()
    else:
        SERIAL.update(json.loads((FOLDER / "serial.json").read_text()))


def tearDownModule():
    if WORLD.size == 1:
        (FOLDER / "serial.json").write_text(json.dumps(SERIAL))


s.main()
