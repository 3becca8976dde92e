"""What the pipeline tests share: making inputs, reading outputs and catching messages."""

import contextlib
import csv
import os
import re
import shutil
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np
from paraview import simple as pv
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("IDEPTH_DATA_DIR", "no data"))
HAS_GRIB = os.environ.get("IDEPTH_GRIB") == "1"


def attach(grid, values, name="Values", cells=False):
    """A copy of the grid with one more array. Arrays of 3 axes are indexed [z, y, x]."""
    count = grid.GetNumberOfCells() if cells else grid.GetNumberOfPoints()
    copy = grid.NewInstance()
    copy.ShallowCopy(grid)
    array = numpy_to_vtk(np.ascontiguousarray(values).reshape(count, -1), deep=True)
    array.SetName(name)
    (copy.GetCellData() if cells else copy.GetPointData()).AddArray(array)
    return copy


def image(shape, spacing=(1, 1, 1), origin=(0, 0, 0)):
    grid = model.vtkImageData()
    grid.SetDimensions(*shape[::-1])
    grid.SetSpacing(spacing)
    grid.SetOrigin(origin)
    return grid


def blocks(members, names=None):
    tree = model.vtkMultiBlockDataSet()
    for index, member in enumerate(members):
        tree.SetBlock(index, member)
        if names and names[index]:
            tree.GetMetaData(index).Set(tree.NAME(), names[index])
    return tree


def source(data):
    producer = pv.PVTrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    producer.UpdatePipeline()
    return producer


def ensemble(arrays, **placement):
    """Members m0, m1, ... on an image."""
    members = [attach(image(values.shape, **placement), values) for values in arrays]
    return source(blocks(members, [f"m{index}" for index in range(len(members))]))


def blobs(count=6, shape=(7, 9, 11), seed=0):
    """Soft, lopsided masks, so that a flipped axis changes their depths."""
    random = np.random.default_rng(seed)
    axes = np.meshgrid(*(np.linspace(0, 1, size) for size in shape), indexing="ij")
    masks = []
    for _ in range(count):
        centre = random.uniform(0.3, 0.5, 3)
        squares = sum((axis - at) ** 2 * (n > 1) for axis, at, n in zip(axes, centre, shape))
        masks.append(np.clip(0.5 + 3 * (random.uniform(0.25, 0.35) - np.sqrt(squares)), 0, 1))
    return np.array(masks, dtype=np.float32)


def change(proxy, **settings):
    for name, value in settings.items():
        setattr(proxy, name, value)


def output(proxy, port=0, time=None):
    proxy.UpdatePipeline(time)
    return proxy.GetClientSideObject().GetOutputDataObject(port)


def children(tree):
    names = (tree.GetMetaData(k).Get(tree.NAME()) for k in range(tree.GetNumberOfBlocks()))
    return {name: tree.GetBlock(k) for k, name in enumerate(names)}


def leaves(data):
    if not data.IsA("vtkCompositeDataSet"):
        return [data]
    found, walk = [], data.NewIterator()
    walk.InitTraversal()
    while not walk.IsDoneWithTraversal():
        found.append(walk.GetCurrentDataObject())
        walk.GoToNextItem()
    return found


def values(grid, name="Values", cells=False):
    return vtk_to_numpy((grid.GetCellData() if cells else grid.GetPointData()).GetArray(name))


def points(grid):
    if grid.IsA("vtkPointSet"):
        return vtk_to_numpy(grid.GetPoints().GetData())
    return np.array([grid.GetPoint(k) for k in range(grid.GetNumberOfPoints())])


def columns(table):
    found = (table.GetColumn(k) for k in range(table.GetNumberOfColumns()))
    return {
        column.GetName(): np.array([column.GetValue(k) for k in range(table.GetNumberOfRows())])
        for column in found
    }


def table(proxy, time=None):
    return columns(output(proxy, 1, time))


def fact(proxy, name):
    return output(proxy, 1).GetFieldData().GetAbstractArray(name).GetValue(0)


def fields(boxplot, time=None):
    return output(boxplot, 2, time).GetBlock(0)


def rankings(proxy):
    proxy.UpdatePipeline()
    proxy.SMProxy.UpdatePropertyInformation()
    return proxy.SMProxy.GetProperty("NumberOfRankings").GetElement(0)


@contextlib.contextmanager
def aborted(proxy, chance):
    """Presses Abort at that report of progress, counted from 0. Gives the reports so far."""
    algorithm, reports = proxy.GetClientSideObject(), []

    def on_progress(*_):
        if len(reports) == chance:
            algorithm.SetAbortExecute(1)
        reports.append(algorithm.GetProgress())

    tag = algorithm.AddObserver("ProgressEvent", on_progress)
    yield reports
    algorithm.RemoveObserver(tag)


def extent_of(surface):
    """The total length or area."""
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(surface)
    sizes.Update()
    found = sizes.GetOutput()
    if found.GetNumberOfCells() == 0:
        return 0.0
    return float(sum(values(found, name, cells=True).sum() for name in ("Length", "Area")))


def pid(masks, weights=None, reliabilities=None):
    """The definition, pair by pair in float64."""
    u = np.array(masks, dtype=np.float64).reshape(len(masks), -1)
    w = np.ones(u.shape[1]) if weights is None else np.ravel(weights)
    inclusion = np.zeros((len(u), len(u)))
    for i, own in enumerate(u):
        if own @ w > 0:
            inclusion[i] = [(own * w) @ other / (own @ w) for other in u]
    inward, outward = (np.average(inclusion, axis, reliabilities) for axis in (1, 0))
    return np.minimum(inward, outward)


def expected(name):
    with (DATA / "expected" / f"{name}.csv").open() as file:
        rows = list(csv.DictReader(file))
    return {
        key: np.array([row[key] if key == "member" else float(row[key]) for row in rows])
        for key in rows[0]
    }


class Case(unittest.TestCase):
    """Fails on any ParaView error or warning that the test has not asked for."""

    def setUp(self):
        self.window = core.vtkStringOutputWindow()
        core.vtkOutputWindow.SetInstance(self.window)
        core.vtkLogger.SetStderrVerbosity(core.vtkLogger.VERBOSITY_OFF)
        self.seen = 0
        # These come from the libraries that write the tests' files, and would count as messages.
        warnings.filterwarnings("ignore", "ecCodes .* is recommended")
        warnings.filterwarnings("ignore", "Setting the shape on a NumPy array")
        self.folder = Path(tempfile.mkdtemp(prefix="ensemble é "))
        self.addCleanup(shutil.rmtree, self.folder)

    def tearDown(self):
        self.assertFalse(self.messages())

    def messages(self):
        text = self.window.GetOutput()
        text = text.decode(errors="replace") if isinstance(text, bytes) else text
        fresh, self.seen = text[self.seen :], len(text)
        parts = re.split(r"(?=^(?:ERROR|Warning|Generic Warning):)", fresh, flags=re.M)
        return [part for part in parts if part.strip()]

    def assert_one_message(self, kind, *words):
        found = self.messages()
        self.assertEqual(len(found), 1, found)
        self.assertTrue(found[0].startswith(kind), found[0])
        for word in words:
            self.assertIn(word, found[0])

    def assert_fails(self, proxy, *words):
        """One error with these words, and nothing on any port."""
        proxy.UpdatePipeline()
        self.assert_one_message("ERROR", *words)
        for port in range(proxy.GetClientSideObject().GetNumberOfOutputPorts()):
            data = output(proxy, port)
            self.assertEqual(
                data.GetNumberOfRows() if data.IsA("vtkTable") else len(leaves(data)), 0
            )

    def assert_close(self, actual, wanted, tolerance=1e-6):
        self.assertEqual(np.shape(actual), np.shape(wanted), self.window.GetOutput())
        np.testing.assert_allclose(actual, wanted, rtol=0, atol=tolerance)

    def assert_depths(self, data, wanted, **settings):
        depth = pv.InclusionDepth(Input=data, **settings)
        self.assert_close(table(depth).get("Depth"), wanted)
        return depth


def note_skips(skipped):
    """For ctest to list at its end: see ReportSkips.cmake."""
    folder, script = Path(os.environ["IDEPTH_SKIPS"]), Path(sys.argv[0]).stem
    folder.mkdir(exist_ok=True)
    lines = (f"\t{script}{case.id().removeprefix('__main__')}: {why}\n" for case, why in skipped)
    (folder / f"{script}.txt").write_text("".join(lines))


def main():
    """The script as a whole counts as skipped only if all of its cases were."""
    runner = unittest.TextTestRunner(stream=sys.__stderr__, verbosity=2)
    result = unittest.main(argv=sys.argv, testRunner=runner, exit=False).result
    if result.skipped and "IDEPTH_SKIPS" in os.environ:
        note_skips(result.skipped)
    # Only these two exit, since that skips MPI_Finalize.
    if not result.wasSuccessful():
        sys.exit(1)
    if len(result.skipped) >= result.testsRun:
        sys.exit(77)
