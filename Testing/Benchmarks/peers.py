"""Other ways to the same depths."""

from pathlib import Path
from typing import Any

import nibabel
import numpy as np
from harness import Array
from skimage.measure import marching_cubes


def paper_formula(members: Array) -> Array:
    """PID-mean as the paper writes it, a member at a time: 1 - sum u (1 - v) / sum u."""
    mean = members.mean(axis=0)
    outside, mean_mass = 1 - mean, mean.sum()
    return np.array(
        [
            min(1 - (u * outside).sum() / u.sum(), 1 - (mean * (1 - u)).sum() / mean_mass)
            for u in members
        ]
    )


def blas_variants(members: Array) -> list[Any]:
    """PID-mean as three matrix-vector products, and with the last two joined in one."""
    u = members.reshape(len(members), -1)
    shares, ones = np.full(len(u), 1 / len(u), u.dtype), np.ones(u.shape[1], u.dtype)
    pair = np.ones((2, u.shape[1]), u.dtype)

    def depths(dots: Array, masses: Array) -> Array:
        return dots / np.maximum(masses, masses.mean())

    def joined() -> Array:
        np.dot(shares, u, out=pair[0])
        return depths(*(pair @ u.T))

    return [lambda: depths(u @ (shares @ u), u @ ones), joined]


def label_boxplot(folder: Path, label: int) -> list[Any]:
    """Reads label maps, ranks them by linear-time PID and contours the five envelopes."""
    masks = np.array(
        [
            label == np.asarray(nibabel.load(path).dataobj).T
            for path in sorted(folder.glob("*.nii.gz"))
        ]
    )
    u = masks[:, masks.any(axis=0)].astype(np.float64)
    masses = u.sum(axis=1)
    ranked = np.argsort(
        -np.minimum(u @ u.mean(axis=0) / masses, u @ (u / masses[:, None]).mean(axis=0))
    )
    half = masks[ranked[: (len(u) + 1) // 2]]
    fields = [
        masks[ranked[0]],
        half.any(axis=0),
        half.all(axis=0),
        masks.any(axis=0),
        masks.all(axis=0),
    ]
    return [marching_cubes(field, 0.5) for field in fields]
