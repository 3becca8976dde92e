"""The median, the envelopes and the outliers as arrays."""

from __future__ import annotations

import weakref
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._job import Job
from ._members import Masks
from ._ranking import Depths, depths_of
from ._settings import Keywords, Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

Field = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Parts:
    median: Field
    union: dict[float, Field]
    """By the band's percentage: the pointwise maximum of its members."""
    intersection: dict[float, Field]
    outliers: dict[int, Field]
    """By the member's index."""


@dataclass(frozen=True, eq=False)
class Boxplot(Parts):
    """Masks in [0, 1] of a member's shape. Inside is `mask >= threshold`."""

    mean: Field
    threshold: float
    median_member: int
    depths: Depths
    # Only in 2D: fields whose contours at _level are smooth even if the masks are crisp.
    _levels: Parts | None = field(repr=False)
    _level: float = field(repr=False)


class _Shared:
    """Floats of the core's, for NumPy to hold."""

    def __init__(self, address: int, shape: tuple[int, ...], storage: int | None = None) -> None:
        self.__array_interface__ = {
            "version": 3,
            "data": (address, False),
            "shape": shape,
            "typestr": np.dtype(np.float32).str,
        }
        c.retain(storage)
        weakref.finalize(self, c.release, storage).atexit = False


# Whether it holds levels, its role, and its band's percentage or its member.
_Key = tuple[bool, int, float]


def _fields_of(job: Job, slab: slice) -> Iterator[tuple[_Key, Field]]:
    shape = job.members.shape_of(slab)
    for found in c.listing(partial(c.field, job.core)):
        label = found.label
        which = label.member if label.role == c.Constant.OUTLIER else label.percent
        yield (False, label.role, which), np.asarray(_Shared(found.values[0], shape, found.storage))
        if found.levels:
            yield (True, label.role, which), np.array(_Shared(found.levels[0], shape))


def _make_fields(job: Job, products: int) -> dict[_Key, Field]:
    members, fields = job.members, {}
    for number, slab in enumerate(members.slabs):
        job.update(products, number)
        for key, values in _fields_of(job, slab):
            if len(members.slabs) == 1:
                fields[key] = values
                continue
            if key not in fields:
                fields[key] = np.zeros(members.shape_of(slice(None)), np.float32)
            fields[key][slab] = values
    return {key: members.in_given_order(values) for key, values in fields.items()}


def _percentages(bands: ArrayLike) -> list[float]:
    given = np.ravel(bands)
    if given.dtype.kind not in "iuf":
        raise ValueError(f"Give bands as percentages above 0, and 100 at most. They are {bands!r}.")
    return sorted(set(given.tolist()))


def boxplot(
    masks: Masks, *, bands: ArrayLike = (50, 100), cluster: int = 0, **settings: Unpack[Keywords]
) -> Boxplot:
    """Ranks as `rank` does, and builds the contour boxplot.

    Band p holds the deepest p percent of the members that are not outliers. With `clusters`, it is
    the boxplot of the one that `cluster` names; 0 is the largest.
    """
    given: dict[str, Any] = dict(settings)
    percentages = _percentages(given.pop("Bands", bands))
    job = Job(masks, Settings(given, Keywords))
    if cluster not in range(c.MAX_CLUSTERS):
        raise ValueError(f"Set cluster to a whole number below clusters. It is {cluster!r}.")
    job.settings.bands, job.settings.cluster = c.numbers(percentages), int(cluster)
    flat = sum(size > 1 for size in job.members.shape) == 2
    fields = _make_fields(job, c.Constant.MAKE_OUTLIER_FIELDS | flat * c.Constant.MAKE_LEVELS)
    job.warn_the_caller()

    depths = depths_of(job)
    order = [int(k) for k in np.argsort(depths.rank) if depths.cluster[k] == cluster]

    def parts(as_levels: bool) -> Parts:
        return Parts(
            fields[as_levels, c.Constant.MEDIAN, 0],
            {band: fields[as_levels, c.Constant.UNION, band] for band in percentages},
            {band: fields[as_levels, c.Constant.INTERSECTION, band] for band in percentages},
            {k: fields[as_levels, c.Constant.OUTLIER, k] for k in order if depths.outlier[k]},
        )

    return Boxplot(
        **vars(parts(as_levels=False)),
        mean=fields[False, c.Constant.MEAN, 0],
        threshold=job.settings.threshold,
        median_member=order[0],
        depths=depths,
        _levels=parts(as_levels=True) if flat else None,
        _level=c.field(job.core, 0).contents.level,
    )
