"""Ensembles to time, and the clocks."""

import ctypes
import os
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from paraview import simple as pv
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkInformationVector

Array = Any
Timing = TypeVar("Timing", float, tuple[float, float])  # seconds first
REPEATS = 15
READER = ctypes.CDLL(str(Path(os.environ["IDEPTH_BUILD"]) / "lib" / "libread_once.so"))


@dataclass
class Result:
    case: str
    value: float
    unit: str
    target: float | None = None
    at_least: bool = False
    detail: str = ""

    def row(self) -> str:
        goal = ""
        if self.target is not None:
            met = self.value >= self.target if self.at_least else self.value <= self.target
            goal = (
                f"{'≥' if self.at_least else '≤'} {self.target:.3g}{'' if met else ' **missed**'}"
            )
        return f"| {self.case} | {self.value:.3g} {self.unit} | {goal} | {self.detail} |"


def dense(count: int, shape: tuple[int, ...], kind: Any = np.float32, top: int = 1) -> Array:
    """Noise, in which nothing can be skipped: floats in [0, 1) or whole numbers up to `top`."""
    size, random = int(np.prod(shape)), np.random.default_rng(0)
    floats = np.dtype(kind).kind == "f"
    pool = (
        random.random(size + count, kind)
        if floats
        else random.integers(0, top + 1, size + count, kind)
    )
    members = np.empty((count, size), kind)
    for index in range(count):
        members[index] = pool[index : index + size]
    return members.reshape(count, *shape)


def sparse(count: int, shape: tuple[int, ...], kind: Any) -> Array:
    """Balls that fill 1 % of the volume."""
    random = np.random.default_rng(0)
    radius = (0.01 * np.prod(shape) * 3 / 4 / np.pi) ** (1 / 3)
    reach = int(1.3 * radius)
    box = tuple(slice(size // 2 - reach, size // 2 + reach) for size in shape)
    places = np.indices((2 * reach,) * 3, np.float32) - reach
    members = np.empty((count, *shape), kind)
    members.fill(0)  # so that the pages exist
    for member in members:
        distance = np.linalg.norm(places - random.normal(0, 1, (3, 1, 1, 1)), axis=0)
        mask = np.clip(0.5 + (radius * random.normal(1, 0.03) - distance) / 3, 0, 1)
        member[box] = mask if np.dtype(kind).kind == "f" else mask > 0.5
    return members


def record_range(wrapped: Any, array: Array) -> None:
    """As the Ensemble Reader does; else ParaView spends minutes on it, outside the timed part."""
    ranges = vtkInformationVector()
    ranges.SetNumberOfInformationObjects(1)
    ranges.GetInformationObject(0).Set(wrapped.COMPONENT_RANGE(), [0.0, float(array.max())], 2)
    for key in (wrapped.PER_COMPONENT(), wrapped.PER_FINITE_COMPONENT()):
        wrapped.GetInformation().Set(key, ranges)


def source(members: Array, grids: Callable[[], Any] | None = None, weights: Array = None) -> Any:
    """The members in the pipeline, without a copy; with `weights`, as cell data."""
    blocks = model.vtkMultiBlockDataSet()
    for index, values in enumerate(members):
        grid = grids() if grids else model.vtkImageData()
        if not grids:
            grid.SetDimensions(*(size + (weights is not None) for size in values.shape[::-1]))
        for name, array in (("Values", values), ("Weights", weights)):
            if array is not None:
                wrapped = numpy_to_vtk(array.ravel())
                wrapped.SetName(name)
                record_range(wrapped, array)
                (grid.GetPointData() if weights is None else grid.GetCellData()).AddArray(wrapped)
        blocks.SetBlock(index, grid)
    producer = pv.PVTrivialProducer()
    producer.GetClientSideObject().SetOutput(blocks)
    producer.UpdatePipeline()
    return producer


def discard(producer: Any) -> None:
    producer.GetClientSideObject().SetOutput(model.vtkMultiBlockDataSet())
    producer.MarkModified(producer.SMProxy)
    producer.UpdatePipeline()
    pv.Delete(producer)


def seconds(work: Callable[[], Any]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def one_read(members: Array) -> float:
    starts = (ctypes.c_void_p * len(members))(*(member.ctypes.data for member in members))
    count, size = ctypes.c_int64(len(members)), ctypes.c_int64(members[0].nbytes)
    return seconds(lambda: READER.read_once(starts, count, size))


def check(proxy: Any) -> None:
    if proxy.GetClientSideObject().GetOutputDataObject(1).GetNumberOfColumns() == 0:
        raise RuntimeError("the filter failed")


def checked_update(proxy: Any) -> float:
    taken = seconds(proxy.UpdatePipeline)
    check(proxy)
    return taken


def change(proxy: Any, name: str, values: Iterator[Any]) -> float:
    proxy.SetPropertyWithName(name, next(values))
    return checked_update(proxy)


def first_apply(make: Any, data: Any, **settings: Any) -> float:
    """A new filter each time, so that nothing is remembered."""
    proxy = make(Input=data, Device="CPU", **settings)
    taken = checked_update(proxy)
    pv.Delete(proxy)
    return taken


def in_turns(*works: Callable[[], Timing], repeats: int = REPEATS) -> list[Timing]:
    """The best time of each work, taken in turns so that all meet the same machine."""
    return [min(times) for times in zip(*([work() for work in works] for _ in range(repeats)))]


def in_reads(
    case: str,
    target: float | None,
    members: Array,
    work: Callable[[], float],
    repeats: int = REPEATS,
) -> Result:
    taken, read = in_turns(work, lambda: one_read(members), repeats=repeats)
    detail = f"{1000 * taken:.0f} ms; a read at {members.nbytes / read / 1e9:.0f} GB/s"
    return Result(case, taken / read, "reads", target, detail=detail)


def memory(field: str) -> float:
    """VmRSS or VmHWM of this process, in bytes."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024.0 * next(int(line.split()[1]) for line in lines if line.startswith(field))


def extra_memory(work: Callable[[], Any]) -> float:
    ctypes.CDLL("libc.so.6").malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = memory("VmRSS")
    work()
    return memory("VmHWM") - before
