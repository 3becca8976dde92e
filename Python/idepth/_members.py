"""Hands arrays to the core: in place where it can read them, else converted a slab at a time."""

import ctypes
import math
import os
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c

Masks = ArrayLike | Iterable[ArrayLike]

SLAB_BYTES = 1 << 25
_TYPE_NUMBERS = {np.dtype(code): number for number, code in enumerate(c.TYPES)}
_TYPE_NUMBERS[np.dtype(bool)] = c.TYPES.index("u1")


def _numbers(given: Any, name: str) -> NDArray[Any]:
    """A masked array only if something is masked."""
    if type(given) is np.ndarray and given.dtype in _TYPE_NUMBERS:
        return given
    if isinstance(given, str | bytes | os.PathLike):
        raise TypeError(f"Load the files first, and pass their arrays. {name} is {given!r}.")
    array: NDArray[Any] = np.asanyarray(given)
    if array.dtype.kind not in "biuf":
        found = array.dtype if array.ndim else type(given).__name__
        raise TypeError(f"Pass arrays of real numbers or booleans. {name} is of type {found}.")
    return array if np.ma.is_masked(array) else np.asarray(array)


def _listed(masks: Any) -> list[NDArray[Any]]:
    if isinstance(masks, Mapping):
        raise TypeError("Pass list(masks.values()), or the one array in it. masks is a mapping.")
    if hasattr(masks, "__array__") or isinstance(masks, str | bytes | os.PathLike):
        holds_arrays = isinstance(masks, np.ndarray) and masks.dtype.kind == "O"
        masks = masks if holds_arrays else _numbers(masks, "masks")
    if not np.iterable(masks):
        raise TypeError("Pass an array with the members first, or a list. masks is one value.")
    arrays = [_numbers(member, f"Member {index}") for index, member in enumerate(masks)]
    if not arrays:
        raise ValueError("Pass at least one member. The ensemble is empty.")
    for index, array in enumerate(arrays):
        if array.shape != arrays[0].shape:
            raise ValueError(
                "Crop or resample the members to one grid. "
                f"Member {index} has the shape {array.shape}, and member 0 {arrays[0].shape}."
            )
    if arrays[0].ndim == 0 or arrays[0].size == 0:
        raise ValueError(
            "Pass an array with the members first, or a list of arrays. "
            f"Each member has the shape {arrays[0].shape}."
        )
    return arrays


def _in_place(array: NDArray[Any]) -> c.Array | None:
    """None unless the core knows the type, and the values follow each other at equal steps."""
    kind = _TYPE_NUMBERS.get(array.dtype)
    if kind is None or not array.flags.aligned or type(array) is not np.ndarray:
        return None
    if array.flags.c_contiguous:
        return c.Array(array.ctypes.data, kind, 1)
    axes = [(size, step) for size, step in zip(array.shape, array.strides) if size > 1]
    stride, rest = divmod(axes[-1][1], array.itemsize)
    even = all(outer == size * step for (_, outer), (size, step) in pairwise(axes))
    return (
        c.Array(array.ctypes.data, kind, stride)
        if even and not rest and 0 < stride < 2**31
        else None
    )


def _readable_type(array: NDArray[Any]) -> np.dtype[Any]:
    native: np.dtype[Any] = array.dtype.newbyteorder("=")
    if native in _TYPE_NUMBERS and not np.ma.is_masked(array):
        return native
    return np.dtype(np.float32 if np.can_cast(native, np.float32) else np.float64)


def _converted(array: NDArray[Any]) -> NDArray[Any]:
    values = np.array(array, _readable_type(array), order="C")
    if np.ma.is_masked(array):
        np.copyto(values, np.nan, where=np.ma.getmask(array))
    return values


class Members:
    """The members and the weights, with their axes in the order of the first member's memory."""

    def __init__(
        self, masks: Masks, weights: ArrayLike | None, spacing: list[float], as_image: bool
    ) -> None:
        arrays = _listed(masks)
        first = arrays[0]
        self.count, self.shape = len(arrays), first.shape
        if len(spacing) not in (0, first.ndim):
            raise ValueError(
                f"Give a spacing for each axis. It is {spacing}, for members of shape {self.shape}."
            )
        self.are_boolean = all(array.dtype == bool for array in arrays)
        self.axes = sorted(
            range(first.ndim), key=lambda k: (first.shape[k] == 1, -abs(first.strides[k]))
        )
        self._arrays = [array.transpose(self.axes) for array in arrays]
        self._weights = [] if weights is None else [self._spread(weights).transpose(self.axes)]
        self._spacing, self._as_image = spacing, as_image
        self._held: tuple[slice, c.Members, object] | None = None  # with what it points to
        self._current = 0
        self.failure: BaseException | None = None  # of the load callback
        self._views = [_in_place(array) for array in self._arrays]
        self.slabs = [slice(None)] if as_image else self._plan_slabs()

    def _spread(self, weights: ArrayLike) -> NDArray[Any]:
        given = np.ma.filled(_numbers(weights, "weights"), 0)
        try:
            return np.broadcast_to(given, self.shape)
        except ValueError:
            raise ValueError(
                "Give weights a member's shape, or one that broadcasts to it. "
                f"They have the shape {given.shape}, and the members {self.shape}."
            ) from None

    def _plan_slabs(self) -> list[slice]:
        # Not the weights: they are one array, and slabs would cost the members their fast paths.
        copied = sum(
            array.size * _readable_type(array).itemsize
            for array, view in zip(self._arrays, self._views)
            if view is None
        )
        length = len(self._arrays[0])
        rows = max(1, length * SLAB_BYTES // max(copied, 1))
        return [slice(start, start + rows) for start in range(0, length, rows)]

    def _parts(self, slab: slice) -> tuple[list[NDArray[Any]], list[Any]]:
        if len(self.slabs) == 1:
            return self._arrays + self._weights, self._views + list(map(_in_place, self._weights))
        parts = [array[slab] for array in self._arrays + self._weights]
        return parts, list(map(_in_place, parts))

    def _grid(self, size: int) -> c.Grid:
        """Only ISM cares for the shape. Else the values are one row, whatever their axes."""
        if not self._as_image:
            return c.Grid(dimensions=(size, 1, 1))
        axes = [axis for axis in reversed(self.axes) if self.shape[axis] > 1]
        if len(axes) > 3:
            raise ValueError(f"Use PID. This method takes images, not the shape {self.shape}.")
        grid = c.Grid(dimensions=(1, 1, 1))
        for k, axis in enumerate(axes):
            grid.dimensions[k] = self.shape[axis]
            grid.steps[k][k] = self._spacing[axis] if self._spacing else 1
        return grid

    def _described(self, slab: slice) -> c.Members:
        """Valid until another slab is asked for."""
        if self._held is None or self._held[0] != slab:
            self._held = None
            parts, views = self._parts(slab)
            for index, view in enumerate(views):
                if view is None:
                    parts[index] = _converted(parts[index])
                    views[index] = _in_place(parts[index])
            grid, pieces = self._grid(parts[0].size), (c.MemberPiece * self.count)()
            size, address = ctypes.sizeof(c.MemberPiece), ctypes.addressof(grid)
            for index, piece in enumerate(pieces):
                piece.struct_size, piece.member, piece.grid = size, index, address
                piece.values = views[index]
            if self._weights:
                pieces[0].weights = views[-1]
            members = c.Members(count=self.count, pieces=pieces, piece_count=self.count)
            members.weight_scale = math.prod(self._spacing)
            self._held = slab, members, (parts, grid)
        return self._held[1]

    def input(self, current: int) -> c.Input:
        """Slabs are to the core a series of times: all are ranked, and one has its fields made."""
        self._current = current
        if len(self.slabs) == 1:
            return c.Input(members=ctypes.pointer(self._described(self.slabs[0])))
        return c.Input(
            series=c.Constant.SERIES_OF_TIMES,
            step_count=len(self.slabs),
            load=c.LoadFunction(self._load),
            same_series=current > 0,
        )

    def _load(self, _context: int, step: int, members: Any) -> int:
        try:
            slab = self.slabs[self._current if step == c.Constant.CURRENT_STEP else step]
            members[0] = ctypes.addressof(self._described(slab))
        except BaseException as failure:  # it cannot pass through C
            self.failure = failure
            return 1
        return 0

    def shape_of(self, slab: slice) -> tuple[int, ...]:
        """In the order of the memory."""
        return self._arrays[0][slab].shape

    def in_given_order(self, field: NDArray[np.float32]) -> NDArray[np.float32]:
        return field.transpose([self.axes.index(axis) for axis in range(field.ndim)])
