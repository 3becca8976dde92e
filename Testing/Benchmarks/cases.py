"""The benchmarks that run in this process. Each yields its results."""

import importlib.util
import itertools
import os
import runpy
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import harness as h
import numpy as np
import peers
from harness import Result
from paraview import simple as pv

TUMOUR = (144, 224, 224)


def depth(data: Any, **settings: Any) -> Any:
    return partial(h.first_apply, pv.InclusionDepth, data, **settings)


def dense() -> Iterator[Result]:
    for count, shape, name in ((31, TUMOUR, "31 x 224x224x144"), (50, (256,) * 3, "50 x 256³")):
        members = h.dense(count, shape)
        data = h.source(members)
        yield h.in_reads(
            f"Dense float32, {name}, PID-mean", 1.4, members, depth(data, Method="PID-mean")
        )
        yield h.in_reads(f"Dense float32, {name}", 2.6, members, depth(data))
        ours = h.against_read(members, depth(data, Method="PID-mean"))[0]
        formula = min(h.seconds(partial(peers.paper_formula, members)) for _ in range(2))
        blas = min(h.seconds(variant) for variant in peers.blas_variants(members) * h.REPEATS)
        yield Result(
            "... PID-mean against the paper's formula in NumPy", formula / ours, "x", 8, True
        )
        yield Result("... PID-mean against BLAS", blas / ours, "x", 2.5, True)
        allowed = (0.05 * members.nbytes + 4 * members[0].nbytes) / 1e6
        yield Result("... extra memory", h.extra_memory(depth(data)) / 1e6, "MB", allowed)
        h.discard(data)


def models() -> Iterator[Result]:
    members = h.dense(31, TUMOUR)
    around = {"Isovalue": 0.5, "Width": 0.2}
    linear: dict[str, dict[str, Any]] = {
        "Probability": {"MaskModel": "Probability"},
        "Normalized with a Range": {"MaskModel": "Normalized", "Range": [0.1, 0.9]},
        "Normalized, finding the range": {"MaskModel": "Normalized"},
        "Below, crisp": {"MaskModel": "Below", "Isovalue": 0.5},
        "Above with a Width": {"MaskModel": "Above", **around},
        "Band": {"MaskModel": "Band", **around},
    }
    plain, weighted = h.source(members), h.source(members, weights=h.dense(1, TUMOUR)[0])
    weights = {
        "Scalars": ["CELLS", "Values"],
        "Weighting": "Array",
        "WeightArray": ["CELLS", "Weights"],
    }
    for name, settings in linear.items():
        yield h.in_reads(f"Dense float32, {name}", 2.8, members, depth(plain, **settings))
        yield h.in_reads(
            "... with cell weights", 2.8, members, depth(weighted, **settings, **weights)
        )
    for name in ("Below", "Band"):
        yield h.in_reads(
            f"Dense float32, Gaussian {name}",
            5,
            members,
            depth(plain, MaskModel=name, Falloff="Gaussian", **around),
        )
    h.discard(plain)
    h.discard(weighted)


def integers() -> Iterator[Result]:
    cases: list[tuple[str, Any, int, dict[str, Any]]] = [
        ("uint8 masks, 0/1", np.uint8, 1, {}),
        ("uint8 masks, 0/255", np.uint8, 255, {}),
        ("uint16 label maps", np.uint16, 1, {"MaskModel": "Label", "Labels": [2]}),
    ]
    for name, kind, factor, settings in cases:
        members = h.dense(50, (256,) * 3, kind, 4 if settings else 1)
        members *= kind(factor)
        data = h.source(members)
        yield h.in_reads(f"Dense {name}, 50 x 256³", 4, members, depth(data, **settings))
        h.discard(data)


def sparse() -> Iterator[Result]:
    members = h.sparse(31, TUMOUR, np.float32)
    data = h.source(members)
    yield h.in_reads("Sparse float32 (1 %), 31 x 224x224x144", 1.4, members, depth(data))
    h.discard(data)
    members = h.sparse(400, (192, 224, 160), np.uint8)
    data = h.source(members)
    yield h.in_reads(
        "Sparse uint8, 400 x 160x224x192: the whole boxplot",
        4,
        members,
        partial(h.first_apply, pv.ContourBoxplot, data),
    )
    boxplot = pv.ContourBoxplot(Input=data)
    boxplot.UpdatePipeline()
    for name, values in (("Bands", ([40, 100], [50, 100])), ("OutlierRule", ("None", "Count"))):
        yield h.in_reads(
            f"... new {name}", 0.5, members, partial(change, boxplot, name, itertools.cycle(values))
        )
    pv.Delete(boxplot)
    h.discard(data)


def change(proxy: Any, name: str, values: Iterator[Any]) -> float:
    proxy.SetPropertyWithName(name, next(values))
    return h.checked_update(proxy)


def many(count: int = 10000) -> Iterator[Result]:
    members = h.dense(count, (50,) * 3)
    data = h.source(members)
    yield h.in_reads(f"Dense float32, {count:,} x 50³", 3, members, depth(data), repeats=3)


def most() -> Iterator[Result]:
    """40,000 members fill 20 GB."""
    if os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE") > 24e9:
        yield from many(40000)


def mesh() -> Iterator[Result]:
    made = pv.SyntheticEnsemble(GridType="Unstructured", Resolution=71, NumberOfMembers=1)
    made.UpdatePipeline()
    tetrahedra = made.GetClientSideObject().GetOutputDataObject(0).GetBlock(0)

    def own_copy() -> Any:
        grid = tetrahedra.NewInstance()
        grid.DeepCopy(tetrahedra)
        return grid

    members = h.dense(50, (tetrahedra.GetNumberOfPoints(),))
    data = h.source(members, own_copy)
    proxy = pv.InclusionDepth(Input=data, MaskModel="Below", Isovalue=0.5, Width=0.1, Device="CPU")
    case = "50 members, each with its own copy of 2 million tetrahedra: first Apply"
    yield Result(case, h.checked_update(proxy), "s")
    yield h.in_reads(
        "... new isovalue",
        3,
        members,
        partial(change, proxy, "Isovalue", itertools.cycle((0.4, 0.6))),
    )
    pv.Delete(proxy)
    h.discard(data)


def brains() -> Iterator[Result]:
    folder = Path(os.environ["IDEPTH_DATA_DIR"]) / "cit168"
    if not folder.is_dir():
        return

    def ours() -> None:
        reader = pv.EnsembleReader(FileNames=[str(folder)])
        h.first_apply(pv.ContourBoxplot, reader, MaskModel="Label", Labels=[201])
        pv.Delete(reader)

    taken = min(h.seconds(ours) for _ in range(3))
    theirs = min(h.seconds(partial(peers.label_boxplot, folder, 201)) for _ in range(3))
    case = "CIT168 from files to surfaces, against nibabel, NumPy and scikit-image"
    yield Result(case, theirs / taken, "x", 5, True, f"{taken:.2f} s against {theirs:.2f} s")


def contour_depth() -> Iterator[Result]:
    package = importlib.util.find_spec("contour_depth")
    if not package or not package.origin:
        return
    # Its depth module needs only NumPy; the package as a whole imports much more.
    compute = runpy.run_path(str(Path(package.origin).with_name("depth.py")))[
        "compute_epsilon_inclusion_depth"
    ]
    members = (h.dense(50, (128,) * 3) > 0.5).astype(np.float32)
    data = h.source(members)
    theirs = min(h.seconds(partial(compute, list(members))) for _ in range(3))
    ours = h.against_read(members, depth(data))[0]
    yield Result(
        "Binary float32, 50 x 128³, against the eID of contour-depth",
        theirs / ours,
        "x",
        12,
        True,
    )
    h.discard(data)
