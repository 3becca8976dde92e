"""Repeats the paper's evaluation: pvpython evaluation.py DATA_FOLDER PICTURE

The data folder holds contours-200/contours.nii.gz and ecmwf-z500/z500_ens.nc.
"""

import itertools
import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from paraview import simple as pv
from scipy.stats import kendalltau, pearsonr, rankdata

GRAVITY = 9.80665


def ranks(ensemble: Any, **settings: Any) -> Any:
    depth = pv.InclusionDepth(Input=ensemble, **settings)
    depth.UpdatePipeline()
    column = depth.GetClientSideObject().GetOutputDataObject(1).GetColumnByName("Depth")
    return rankdata([-column.GetValue(row) for row in range(column.GetNumberOfValues())])


def consistency(data: Path, picture: str) -> None:
    contours = pv.EnsembleReader(FileNames=[str(data / "contours-200")])
    methods = ["PID-mean", "eID", "CBD", "Prob-IoU", "ISM"]
    ranked = [ranks(contours, Method=method) for method in methods]
    figure = Figure(figsize=(8, 8), layout="constrained")
    panels = figure.subplots(5, 5, subplot_kw={"xticks": [], "yticks": []})
    centred = {"ha": "center", "va": "center", "size": 14}
    for k, method in enumerate(methods):
        panels[k, k].text(0.5, 0.5, method, weight="bold", **centred)
    for a, b in itertools.combinations(range(5), 2):
        r = pearsonr(ranked[a], ranked[b])[0]
        panels[b, a].scatter(ranked[a], ranked[b], s=4)
        panels[a, b].text(0.5, 0.5, f"r = {r:.3f}", **centred)
        print(f"{methods[a]} against {methods[b]}: r = {r:.3f}")
    figure.savefig(picture, dpi=90)


def stability() -> None:
    """A weight of 0 takes a member out of every mean, which is the same as dropping it."""
    ellipsoids = pv.SyntheticEnsemble(NumberOfMembers=210, Resolution=50, OutlierFraction=10 / 210)
    for method in ("PID", "Prob-IoU"):
        before = ranks(ellipsoids, Method=method)
        kept = before <= 200
        after = rankdata(
            ranks(ellipsoids, Method=method, MemberWeights=(1.0 * kept).tolist())[kept]
        )
        r, tau = pearsonr(before[kept], after)[0], kendalltau(before[kept], after)[0]
        print(f"{method} without the 10 lowest: r = {r:.3f}, tau = {tau:.3f}")


def sensitivity(data: Path) -> None:
    forecast = pv.EnsembleReader(FileNames=[str(data / "ecmwf-z500" / "z500_ens.nc")])
    models: dict[str, dict[str, Any]] = {
        "Fuzzy": {"MaskModel": "Band", "Width": 30 * GRAVITY},
        "Binary": {"MaskModel": "Below", "Method": "eID"},
    }
    for name, model in models.items():
        pair = [
            ranks(forecast, Isovalue=height * GRAVITY, Weighting="Uniform", **model)
            for height in (5620, 5640)
        ]
        print(f"{name}, 5620 m against 5640 m: r = {np.corrcoef(pair)[0, 1]:.3f}")


consistency(Path(sys.argv[1]), sys.argv[2])
stability()
sensitivity(Path(sys.argv[1]))
