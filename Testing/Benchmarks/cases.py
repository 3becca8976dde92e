"""The benchmarks of ranking alone. Each yields its results."""

import importlib.util
import os
import runpy
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import harness as h
import idepth
import numpy as np
import peers
from harness import Result
from idepth import _library as library
from idepth._job import Job
from idepth._settings import Keywords, Settings
from paraview import simple as pv

TUMOUR = (144, 224, 224)


def depth(data: Any, **settings: Any) -> Any:
    return partial(h.first_apply, pv.InclusionDepth, data, **settings)


def dense() -> Iterator[Result]:
    members = h.dense(50, (256,) * 3)
    data = h.source(members)
    yield h.in_reads("Dense float32, 50 x 256³", 2.6, members, depth(data))
    allowed = (0.05 * members.nbytes + 4 * members[0].nbytes) / 1e6
    yield Result("... extra memory", h.extra_memory(depth(data)) / 1e6, "MB", allowed)
    by_mean = depth(data, Method="PID-mean")
    yield h.in_reads("... PID-mean", 1.4, members, by_mean)
    variants = (partial(h.seconds, variant) for variant in peers.blas_variants(members))
    ours, *blas = h.in_turns(by_mean, *variants)
    formula = min(h.seconds(partial(peers.paper_formula, members)) for _ in range(2))
    yield Result("... against the paper's formula in NumPy", formula / ours, "x faster", 8, True)
    yield Result("... against BLAS", min(blas) / ours, "x faster", 2.5, True)


def few() -> Iterator[Result]:
    """Where the pairs give way to the sweeps, on each kernel that this processor has."""
    pool = h.dense(64, (200,) * 3)
    flags = Path("/proc/cpuinfo").read_text()
    for kernel, flag in (("portable", ""), ("avx2", "avx2"), ("avx512", "avx512bw")):
        if flag not in flags:
            continue
        os.environ["IDEPTH_KERNEL"] = kernel
        reads = {}
        for count in (6, 8, 12, 16, 24, 31, 40, 41, 52, 64):
            data = h.source(pool[:count])
            taken, read = h.in_turns(depth(data), partial(h.one_read, pool[:count]), repeats=7)
            reads[count] = taken / read
            h.discard(data)
        del os.environ["IDEPTH_KERNEL"]
        case = f"Dense float32, 6 to 64 x 200³, the worst on the {kernel} kernel"
        worst = max(reads, key=reads.__getitem__)
        detail = f"at {worst} members; the best is {min(reads.values()):.2f}"
        yield Result(case, reads[worst], "reads", 2.7, detail=detail)


def models() -> Iterator[Result]:
    members = h.dense(31, TUMOUR)
    around = {"MaskModel": "Below", "Isovalue": 0.5, "Width": 0.2}
    weighted = depth(
        h.source(members, weights=h.dense(1, TUMOUR)[0]),
        Scalars=["CELLS", "Values"],
        Weighting="Array",
        WeightArray=["CELLS", "Weights"],
        **around,
    )
    case = "Dense float32, 31 x 224x224x144, Below with a Width"
    yield h.in_reads(f"{case}, cell weights", 2.8, members, weighted)
    gaussian = depth(h.source(members), Falloff="Gaussian", **around)
    yield h.in_reads("... Gaussian, no weights", 5, members, gaussian)


def integers() -> Iterator[Result]:
    members = h.dense(50, (256,) * 3, np.uint8)
    yield h.in_reads("Dense uint8 masks, 50 x 256³", 4, members, depth(h.source(members)))


def sparse() -> Iterator[Result]:
    members = h.sparse(31, TUMOUR, np.float32)
    case = "Sparse float32 (1 %), 31 x 224x224x144"
    yield h.in_reads(case, 1.4, members, depth(h.source(members)))


def many(count: int = 10000) -> Iterator[Result]:
    members = h.dense(count, (50,) * 3)
    data = h.source(members)
    yield h.in_reads(f"Dense float32, {count:,} x 50³", 3, members, depth(data), repeats=3)


def most() -> Iterator[Result]:
    """40,000 members fill 20 GB."""
    if os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE") > 24e9:
        yield from many(40000)


def contour_depth() -> Iterator[Result]:
    package = importlib.util.find_spec("contour_depth")
    if not package or not package.origin:
        return
    # Its depth module needs only NumPy; the package as a whole imports much more.
    compute = runpy.run_path(str(Path(package.origin).with_name("depth.py")))[
        "compute_epsilon_inclusion_depth"
    ]
    for kind in (np.float32, np.bool_):
        members = (h.dense(50, (128,) * 3) > 0.5).astype(kind)
        theirs = min(h.seconds(partial(compute, list(members))) for _ in range(3))
        ours, core = h.in_turns(
            partial(h.seconds, partial(idepth.rank, members)), c_call(members), repeats=150
        )
        case = f"Binary {members.dtype}, 50 x 128³: `idepth.rank` against the eID of contour-depth"
        yield Result(case, theirs / ours, "x faster", 15, True, f"{1000 * ours:.0f} ms")
        yield Result("... against the C call", ours / core, "x as long", 1.05)
        if kind is np.float32:
            data = h.source(members)
            case = "... the filter against contour-depth"
            yield Result(case, theirs / h.in_turns(depth(data))[0], "x faster", 12, True)
            h.discard(data)


def c_call(members: h.Array) -> Callable[[], float]:
    """The core's update alone, with its arguments made beforehand."""
    job = Job(members, Settings({}, Keywords))
    job.settings.products = library.Constant.MAKE_TABLE

    def call() -> float:
        library.require(library.describe(job.core, job.members.input(0)))
        return h.seconds(lambda: library.require(library.update(job.core, job.settings, None)))

    return call
