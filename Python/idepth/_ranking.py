"""Depths, ranks and outliers, and the inclusion of all pairs."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from ._job import Job
from ._members import Masks
from ._settings import Keywords, MaskKeywords, Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

_COLUMNS = (
    "depth",
    "inclusion_in",
    "inclusion_out",
    "rank",
    "outlier",
    "cluster",
    "mass",
    "missing",
)


@dataclass(frozen=True, eq=False)
class Depths:
    """Columns with a value for each member, in the order given. dict(depths) is the table."""

    member: NDArray[np.int64]
    depth: NDArray[np.float64]
    inclusion_in: NDArray[np.float64]
    inclusion_out: NDArray[np.float64]
    rank: NDArray[np.int64]
    """1 is the deepest of its cluster. Ties go to the earlier member."""
    outlier: NDArray[np.bool_]
    cluster: NDArray[np.int32]
    mass: NDArray[np.float64]
    missing: NDArray[np.int64]
    """The NaN or masked values at locations that have weight."""

    mass_cv: float
    mask_model: str
    device: str
    epsilon: float | None
    fence: tuple[float, ...]
    """For each cluster, the depth below which a member is an outlier; NaN if the rule has none."""

    def keys(self) -> list[str]:
        return [name for name, value in vars(self).items() if isinstance(value, np.ndarray)]

    def __getitem__(self, column: str) -> NDArray[Any]:
        values: NDArray[Any] = {name: vars(self)[name] for name in self.keys()}[column]
        return values


def depths_of(job: Job) -> Depths:
    table = c.table(job.core).contents
    count = table.member_count
    columns = {name: np.ctypeslib.as_array(getattr(table, name), (count,)) for name in _COLUMNS}
    return Depths(
        member=np.arange(count, dtype=np.int64),
        mass_cv=table.mass_cv,
        mask_model=c.MODEL_NAMES[table.model],
        device=c.DEVICES[table.device],
        epsilon=None if math.isnan(table.epsilon) else table.epsilon,
        fence=tuple(table.fences[: table.cluster_count]),
        **{name: column.copy() for name, column in columns.items()},
    )


def rank(masks: Masks, **settings: Unpack[Keywords]) -> Depths:
    """Ranks the members from typical to outlier, by default by exact PID.

    `masks` is an array with the members first, or a list of arrays of one shape. Probabilities and
    binary masks need no settings. For label maps pass `labels`; for fields, `mask_model="Below"`
    or `"Above"` and an `isovalue`. NaN and masked values are outside.
    """
    job = Job(masks, Settings(settings, Keywords))
    job.update(c.Constant.MAKE_TABLE)
    job.warn_the_caller()
    return depths_of(job)


def inclusion_matrix(masks: Masks, **settings: Unpack[MaskKeywords]) -> NDArray[np.float64]:
    """Row i, column j is the share of member i that lies in member j."""
    job = Job(masks, Settings(settings, MaskKeywords))
    job.update(c.Constant.MAKE_MATRIX)
    count = job.members.count
    return np.ctypeslib.as_array(c.matrix(job.core), (count, count)).copy()
