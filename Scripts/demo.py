"""Draws the contour boxplot of an ensemble, and saves the picture, depths, surfaces and state."""

import argparse
import csv
import os
import shlex
import sys
from pathlib import Path
from typing import Any

from paraview import servermanager
from paraview import simple as pv

COLUMNS = [
    "Member",
    "Name",
    "Depth",
    "Rank",
    "Outlier",
    "InclusionIn",
    "InclusionOut",
    "Mass",
    "Missing",
    "Cluster",
]
MODELS = ["Automatic", "Probability", "Label", "Normalized", "Below", "Above", "Band"]
METHODS = ["PID", "PID-mean", "eID", "ID", "CBD", "Prob-IoU", "Fuzzy Dice", "ISM"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="Scripts/demo.sh", description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", help="files, a folder or a pattern; none makes a synthetic ensemble")
    add("--output", type=Path, default=Path("demo-output"), help="the folder for the results")
    add("--label", type=float, action="append", help="a label that is inside; may be repeated")
    add("--isovalue", type=float, help="inside is below this value, unless --model says otherwise")
    add("--width", type=float, help="the uncertainty of the isovalue")
    add("--model", choices=MODELS, help="the mask model")
    add("--array", help="the point or cell array, or the NetCDF or GRIB variable")
    add("--members", choices=["Blocks", "Arrays"], help="Arrays: one file with an array a member")
    add("--member-dimension", default="", help="the NetCDF dimension that counts the members")
    add("--method", choices=METHODS)
    add("--bands", type=float, nargs="+", help="percentages; 50 and 100 by default")
    add("--clusters", type=int, help="the number of modes")
    add("--smoothing", type=int, help="from 0 (off) to 10")

    return parser.parse_args()


def make_boxplot(options: argparse.Namespace) -> Any:
    if options.files:
        files = [os.path.abspath(os.path.expanduser(name)) for name in options.files]
        ensemble = pv.EnsembleReader(
            FileNames=files, MemberDimension=options.member_dimension, AlignAxes=1
        )
    else:
        ensemble = pv.SyntheticEnsemble(Resolution=96)
    ensemble.UpdatePipeline()
    implied = "Label" if options.label else "Below" if options.isovalue is not None else None
    association = (
        "CELLS" if options.array and ensemble.CellData.GetArray(options.array) else "POINTS"
    )
    settings = {
        "MaskModel": options.model or implied,
        "Labels": options.label,
        "Isovalue": options.isovalue,
        "Width": options.width,
        "Scalars": [association, options.array] if options.array else None,
        "Members": options.members,
        "Method": options.method,
        "Bands": options.bands,
        "Clusters": options.clusters,
        "Smoothing": options.smoothing,
    }
    chosen = {name: value for name, value in settings.items() if value is not None}
    return pv.ContourBoxplot(Input=ensemble, **chosen)


def as_text(name: str) -> str:
    """Keeps a spreadsheet from running a name as a formula."""
    return "'" + name if name.lstrip(" ").startswith(tuple("=+-@\t\r")) else name


def save_depths(rows: list[dict[str, Any]], path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS, quoting=csv.QUOTE_NONNUMERIC)
        writer.writeheader()
        writer.writerows({**row, "Name": as_text(row["Name"])} for row in rows)


def depth_rows(boxplot: Any) -> list[dict[str, Any]]:
    table = servermanager.Fetch(boxplot, idx=1)

    def cell(column: str, row: int) -> Any:
        value = table.GetColumnByName(column).GetValue(row)
        return value.decode(errors="replace") if isinstance(value, bytes) else value

    return [{c: cell(c, row) for c in COLUMNS} for row in range(table.GetNumberOfRows())]


def save_picture(boxplot: Any, path: Path) -> None:
    view = pv.CreateRenderView(ViewSize=[1200, 800], OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground = 0
    view.Background = [0.07, 0.08, 0.11]
    pv.Show(boxplot, view)
    bounds = boxplot.GetDataInformation().GetBounds()
    sizes = [bounds[2 * axis + 1] - bounds[2 * axis] for axis in range(3)]
    thinnest = sizes.index(min(sizes))
    flat = sizes[thinnest] == 0
    view.CameraFocalPoint = [0, 0, 0]
    view.CameraPosition = [1 if axis == thinnest else 0 if flat else 0.35 for axis in range(3)]
    view.CameraViewUp = [0, 1, 0] if thinnest == 2 else [0, 0, 1]
    pv.Render(view)
    pv.ResetCamera(view)
    view.GetActiveCamera().Dolly(1.15 if flat else 1.35)
    pv.SaveScreenshot(str(path), view)


def main() -> None:
    options = parse_arguments()
    boxplot = make_boxplot(options)
    boxplot.UpdatePipeline()
    if boxplot.GetDataInformation().GetNumberOfDataSets() == 0:
        sys.exit("No boxplot was made: see the error above, and --help.")
    rows = depth_rows(boxplot)
    folder = options.output.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    save_depths(rows, folder / "depths.csv")
    # Binary rather than Appended, which ParaView cannot read with a patched expat.
    pv.SaveData(str(folder / "surfaces.vtm"), boxplot, DataMode="Binary")
    save_picture(boxplot, folder / "boxplot.png")
    state = folder / "boxplot.pvsm"
    pv.SaveState(str(state))
    pv.Delete(pv.GetActiveView())  # or X reports an error at exit

    medians = ", ".join(row["Name"] for row in rows if row["Rank"] == 1)
    outliers = ", ".join(row["Name"] for row in rows if row["Outlier"]) or "none"
    plugin = shlex.quote(os.environ.get("PV_PLUGIN_PATH", ""))
    print(f"{len(rows)} members. Median: {medians}. Outliers: {outliers}.")
    print(f"Wrote boxplot.png, depths.csv, surfaces.vtm and boxplot.pvsm to {folder}")
    print("To open the same in the GUI:")
    print(f"  PV_PLUGIN_PATH={plugin} paraview --state={shlex.quote(str(state))}")


if __name__ == "__main__":
    main()
