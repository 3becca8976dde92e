"""What a user waits for: a whole Apply through the proxies. Each benchmark yields its results."""

import itertools
import os
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import ensembles
import harness as h
import numpy as np
import peers
from harness import Result
from paraview import simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy

Timer = Callable[[], float]
PICTURE = [1000, 600]


def compared(
    case: str, ours: Timer, theirs: Timer, peer: str, target: float | None = None
) -> Result:
    """How many times faster than a peer."""
    taken, other = h.in_turns(ours, theirs, repeats=3)
    return Result(
        case, other / taken, "x faster", target, True, f"{taken:.2f} s; {peer} {other:.2f} s"
    )


def isovalue_timer(make: Any, data: Any, values: tuple[float, float]) -> Timer:
    proxy = make(Input=data, MaskModel="Above", Isovalue=values[1], Device="CPU")
    proxy.UpdatePipeline()
    return partial(h.change, proxy, "Isovalue", itertools.cycle(values))


def first_apply(name: str, data: Any, isovalue: float, target: float | None) -> Iterator[Result]:
    """Without surfaces, which would hide the cost of the weights."""
    apply = partial(h.first_apply, data=data, MaskModel="Above", Isovalue=isovalue)
    geometry, uniform, boxplot = h.in_turns(
        partial(apply, pv.InclusionDepth),
        partial(apply, pv.InclusionDepth, Weighting="Uniform"),
        partial(apply, pv.ContourBoxplot),
    )
    detail = f"{geometry:.2f} s; the boxplot {boxplot:.2f} s"
    yield Result(f"{name}: first Apply", geometry / uniform, "x Uniform", target, detail=detail)


def shapes(kind: str, name: str, target: float) -> Iterator[Result]:
    data = ensembles.shapes(kind)
    yield from first_apply(f"30 x {name}", data, 0.5, None if kind == "Image" else 3)
    ours = isovalue_timer(pv.ContourBoxplot, data, (0.4, 0.6))
    whole, ranking = h.in_turns(ours, isovalue_timer(pv.InclusionDepth, data, (0.4, 0.6)))
    blocks = data.GetClientSideObject().GetOutputDataObject(0)
    grids = [blocks.GetBlock(k) for k in range(ensembles.MEMBERS)]
    members = np.array([vtk_to_numpy(grid.GetPointData().GetArray("Values")) for grid in grids])
    script = h.seconds(partial(peers.vtk_boxplot, grids[0], members, 0.4))
    detail = f"{whole:.2f} s; NumPy and VTK {script:.1f} s"
    yield Result("... new isovalue", whole / ranking, "x ranking", target, detail=detail)


def image() -> Iterator[Result]:
    yield from shapes("Image", "160³ voxels", 8)


def curvilinear() -> Iterator[Result]:
    yield from shapes("Curvilinear", "100³ curvilinear", 8)


def hexahedra() -> Iterator[Result]:
    yield from shapes("Hexahedra", "a million warped hexahedra", 8)


def mesh() -> Iterator[Result]:
    yield from shapes("Tetrahedra", "1.2 million tetrahedra", 15)


def growth() -> Iterator[Result]:
    for kind, sides in (("Hexahedra", (66, 141)), ("Tetrahedra", (60, 128))):
        apply = partial(h.first_apply, pv.ContourBoxplot)
        small, large = h.in_turns(
            *(partial(apply, ensembles.shapes(kind, side)) for side in sides), repeats=5
        )
        case = f"Ten times the {kind.lower()}: first Apply of the boxplot"
        yield Result(case, large / small, "x as long", 12, detail=f"{large:.2f} s")


def to_picture(entry: Path, picture: Path | None, **settings: Any) -> float:
    """From files that are not open yet to surfaces, and on to a PNG."""
    view = pv.GetActiveViewOrCreate("RenderView")
    view.ViewSize = PICTURE

    def work() -> None:
        reader = pv.EnsembleReader(FileNames=[str(entry)])
        boxplot = pv.ContourBoxplot(Input=reader, Device="CPU", **settings)
        h.checked_update(boxplot)
        if picture:
            pv.Show(boxplot, view)
            pv.ResetCamera(view)
            pv.SaveScreenshot(str(picture), view)
        pv.Delete(boxplot)
        pv.Delete(reader)

    return h.seconds(work)


def forecast() -> Iterator[Result]:
    members = ensembles.heights()
    with tempfile.TemporaryDirectory() as folder:
        path, picture = Path(folder, "heights.nc"), Path(folder, "picture.png")
        ensembles.write_forecast(path, members)
        data = pv.EnsembleReader(FileNames=[str(path)])
        data.UpdatePipeline()
        yield from first_apply("A global forecast, 51 x 1440x721", data, 5500, 3)
        script = partial(peers.map_boxplot, members, ensembles.LATITUDES, 5500)
        yield compared(
            "... new isovalue",
            isovalue_timer(pv.ContourBoxplot, data, (5500, 5560)),
            partial(h.seconds, script),
            "NumPy and contourpy",
            4,
        )
        yield compared(
            "... from NetCDF to a picture",
            partial(to_picture, path, picture, MaskModel="Above", Isovalue=5500),
            partial(h.seconds, partial(peers.map_picture, path, 5500, picture)),
            "netCDF4, NumPy and Matplotlib",
        )


def brains() -> Iterator[Result]:
    folder = Path(os.environ["IDEPTH_DATA_DIR"]) / "cit168"
    if not folder.is_dir():
        return
    ours = partial(to_picture, folder, MaskModel="Label", Labels=[201])
    yield compared(
        "24 brain label maps (CIT168): from files to surfaces",
        partial(ours, None),
        partial(h.seconds, partial(peers.label_boxplot, folder, 201)),
        "nibabel, NumPy and scikit-image",
        5,
    )
    with tempfile.TemporaryDirectory() as scratch:
        picture = Path(scratch, "picture.png")
        yield compared(
            "... to a picture",
            partial(ours, picture),
            partial(h.seconds, partial(peers.label_picture, folder, 201, picture)),
            "with Matplotlib",
        )


def cohort() -> Iterator[Result]:
    members = h.sparse(400, (192, 224, 160), np.uint8)
    data = h.source(members)
    case = "400 segmentations of 160x224x192: first Apply of the boxplot"
    yield h.in_reads(case, 4, members, partial(h.first_apply, pv.ContourBoxplot, data))
    boxplot = pv.ContourBoxplot(Input=data)
    boxplot.UpdatePipeline()
    bands = itertools.cycle(([40, 100], [50, 100]))
    yield h.in_reads("... new Bands", 0.5, members, partial(h.change, boxplot, "Bands", bands))
