"""A wide, seeded set of boxplots, and the figures by which two builds can be compared."""

import globe
import grids
import meshes
import numpy as np
import shuffles
import support as s
from paraview import simple as pv
from vtkmodules import vtkCommonDataModel as model

MODELS = [
    {},
    {"Threshold": 0.3},
    {"MaskModel": "Above", "Isovalue": 0.4},
    {"MaskModel": "Below", "Isovalue": 0.6, "Width": 0.2},
    {"MaskModel": "Band", "Isovalue": 0.5, "Width": 0.3, "Falloff": "Gaussian"},
    {"MaskModel": "Normalized", "Range": [0.1, 0.8]},
]
RANKINGS = [
    {},
    {"Method": "eID"},
    {"Method": "Prob-IoU"},
    {"Weighting": "Uniform"},
    {"Clusters": 2, "OutlierRule": "None"},
    {"OutlierRule": "Count", "OutlierCount": 2},
    {"MemberWeights": [3, 1, 2, 1, 1, 2, 1]},
]
PICTURES = [
    {},
    {"Bands": [30, 75]},
    {"ShowMember": 2},
    {"Cut": 1, "CutNormal": [3, 1, 2]},
    {"Smoothing": 2},
    {"LargestPartOnly": 1},
    {"LargestPartOnly": 1, "Cut": 1, "CutNormal": [1, 4, 1]},
]


def measure(surface):
    """The area of its polygons plus the length of its lines."""
    total = 0.0
    if surface.GetNumberOfPolys() + surface.GetNumberOfLines() == 0:
        return total
    places = s.points(surface).astype(float)
    cells = meshes.polygons(surface)
    for size in {len(cell) for cell in cells}:
        corners = places[np.array([cell for cell in cells if len(cell) == size])]
        if surface.GetNumberOfPolys():
            spokes = corners - corners[:, :1]
            total += np.linalg.norm(np.cross(spokes[:, :-1], spokes[:, 1:]), axis=2).sum() / 2
        else:
            total += np.linalg.norm(np.diff(corners, axis=1), axis=2).sum()
    return float(total)


def named_parts(tree, prefix=""):
    for name, block in s.children(tree).items():
        if block.IsA("vtkMultiBlockDataSet"):
            yield from named_parts(block, f"{prefix}{name}/")
        else:
            yield prefix + name, block


def figures(boxplot, time=None):
    rows = s.table(boxplot, time)
    return {
        "depths": [round(depth, 8) for depth in rows["Depth"].tolist()],
        "mass": float(f"{rows['Mass'].sum():.8g}"),
        **{name: rows[name].tolist() for name in ("Rank", "Outlier", "Cluster", "Missing")},
        "caption": s.output(boxplot, 3, time).GetValue(0, 0).ToString(),
        "areas": {
            name: float(f"{measure(part):.5g}")
            for name, part in named_parts(s.output(boxplot, time=time))
        },
    }


def lumps(places, random, count=7):
    """Soft, bumpy balls, each with a small satellite, whatever box the places fill."""
    low, span = places.min(0), np.ptp(places, axis=0)
    unit = (places - low)[:, span > 0] / span[span > 0]
    masks = []
    for _ in range(count):
        centre = random.uniform(0.42, 0.52, unit.shape[1])
        bumps = 0.02 * np.sin(unit @ random.normal(0, 7, unit.shape[1]))
        ball = random.uniform(0.24, 0.32) + bumps - np.linalg.norm(unit - centre, axis=1)
        satellite = random.uniform(0.11, 0.13) - np.linalg.norm(unit - 0.85, axis=1)
        masks.append(np.clip(0.5 + 3 * np.maximum(ball, satellite), 0, 1))
    return np.array(masks, "f4")


def cell_centres(grid):
    ids = s.core.vtkIdList()
    places, centres = s.points(grid), []
    for cell in range(grid.GetNumberOfCells()):
        grid.GetCellPoints(cell, ids)
        centres.append(places[[ids.GetId(k) for k in range(ids.GetNumberOfIds())]].mean(0))
    return np.array(centres)


def plain_grids():
    points, cells = meshes.box(11, 10, 9)
    solid, flat = [np.linspace(0, 1, n) ** 1.2 for n in (17, 16, 15)], grids.graded(40, 33, 1)
    yield "image", s.image((21, 23, 25), (1, -1.5, 2), (3, 4, 5))
    yield "picture", s.image((1, 45, 50))
    yield "rectilinear", grids.rectilinear(solid)
    yield "curvilinear", grids.curvilinear(solid)
    yield "quadrilaterals", grids.unstructured(flat)
    for kind in (model.VTK_HEXAHEDRON, model.VTK_TETRA, model.VTK_WEDGE, model.VTK_PYRAMID):
        yield f"cells of type {kind}", meshes.split(meshes.shaken(points, 0.01), cells, kind)
    yield "polyhedra", meshes.split(points, cells, model.VTK_POLYHEDRON)
    yield "curved solids", meshes.of_higher_order(25, (5, 5, 5))
    yield "curved sheets", meshes.of_higher_order(23, (14, 12, 1), 2)


def grouped(members):
    return s.source(s.blocks(members))


def ensembles(folder):
    """The name, the input, and the settings that it needs."""
    random = np.random.default_rng(23)
    for name, grid in plain_grids():
        for cells in (False, True):
            masks = lumps(cell_centres(grid) if cells else s.points(grid), random)
            members = [s.attach(grid, mask, cells=cells) for mask in masks]
            yield f"{name}, on {'cells' if cells else 'points'}", grouped(members), {}

    grid = s.image((30, 30, 30))
    masks = lumps(s.points(grid), random).reshape(-1, 30, 30, 30)
    yield "labels", s.ensemble((masks * 2.9).astype("u2")), {"MaskModel": "Label", "Labels": [1, 2]}
    region = {"UseRegion": 1, "Region": [0, 14, 3, 40, 0, 29]}
    yield "region", s.ensemble(masks), region
    holed = masks.copy()
    holed[::2, 5:15, 12:20, :] = np.nan
    yield "holes", s.ensemble(holed), {"MaskModel": "Above", "Isovalue": 0.5}
    crops = [
        s.attach(s.image((30, 30, 18 - k), origin=(6 + k, 0, 0)), mask[..., 6 + k : 24] * 1.0)
        for k, mask in enumerate(masks > 0.5)
    ]
    yield "crops", grouped(crops), {"MaskModel": "Probability"}

    others = [s.image((n,) * 3, [1 / (n - 1)] * 3) for n in range(14, 21)]
    for name, own in (("images", others), ("meshes", [*others[:5], *map(as_mesh, others[5:])])):
        members = [s.attach(one, lumps(s.points(one), random, 1)) for one in own]
        yield f"resampled {name}", grouped(members), {"CommonGrid": "Resample"}

    points, cells = meshes.box(12, 12, 12)
    sides = np.digitize(points[cells].mean(1).sum(1), [1.2, 1.7])
    pieces = [meshes.part(points, cells[sides == side]) for side in range(3)]
    members = [
        shuffles.as_block([s.attach(piece, mask[used]) for piece, used in pieces])
        for mask in lumps(points, random)
    ]
    yield "pieces", grouped(members), {}

    made = {"Resolution": 20, "NumberOfMembers": 7}
    yield "streamed", pv.SyntheticEnsemble(MembersAsTimeSteps=1, **made), {"Members": "Time Steps"}
    yield "over time", pv.SyntheticEnsemble(Shape="Plume", **made), {"OverTime": 1}
    yield "sheet", pv.SyntheticEnsemble(GridType="Polygonal", **made), {}
    path = globe.regular(folder / "globe.nc", np.arange(0.0, 360, 3), np.arange(-90.0, 91, 3))
    yield "globe", pv.EnsembleReader(FileNames=[str(path)]), {"MemberWeights": []}


def as_mesh(image):
    return grids.through(grids.vtkAppendFilter(), image)


def boxplots(folder):
    """The name and the figures of four boxplots of each ensemble."""
    random = np.random.default_rng(0)
    for name, data, needed in ensembles(folder):
        for _ in range(4):
            settings = {}
            for choices in (MODELS, RANKINGS, PICTURES):
                settings |= choices[random.integers(len(choices))]
            boxplot = pv.ContourBoxplot(Input=data, **(settings | needed))
            yield f"{name}: {settings | needed}", figures(boxplot)
            pv.Delete(boxplot)
