"""Readers such as XDMF's lend VTK their arrays, and take them back at a later time step."""

import meshes
import numpy as np
import support as s
from paraview import simple as pv
from vtkmodules.util.numpy_support import numpy_to_vtkIdTypeArray
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

POINTS, CELLS = meshes.box(10, 8, 6)
MASKS = s.blobs(4).reshape(4, -1)
WEIGHTS = 1 + POINTS[:, 0]


class Lender(VTKPythonAlgorithmBase):
    """Spoils what it has lent whenever it reads again. Step t has the masks from t on."""

    def __init__(self, members):
        super().__init__(nInputPorts=0, outputType="vtkMultiBlockDataSet")
        self.members, self.lent = members, []

    def lend(self, values, name=None, wrap=s.numpy_to_vtk):
        self.lent.append(np.array(values))
        array = wrap(self.lent[-1])
        array.SetName(name)
        return array

    def RequestInformation(self, request, inputs, outputs):
        outputs.GetInformationObject(0).Set(Pipeline.TIME_STEPS(), [0, 1, 2, 3], 4)
        outputs.GetInformationObject(0).Set(Pipeline.TIME_RANGE(), [0, 3], 2)
        return 1

    def RequestData(self, request, inputs, outputs):
        for values in self.lent:
            values[:] = -(2**30)
        port = outputs.GetInformationObject(0)
        step = int(port.Get(Pipeline.UPDATE_TIME_STEP()))
        output = port.Get(s.model.vtkDataObject.DATA_OBJECT())
        output.GetInformation().Set(output.DATA_TIME_STEP(), step)
        for k in range(self.members):
            grid, cells = meshes.mesh([(0, 0, 0)], []), s.model.vtkCellArray()
            grid.GetPoints().SetData(self.lend(POINTS))
            cells.SetData(8, self.lend(CELLS.ravel(), wrap=numpy_to_vtkIdTypeArray))
            grid.SetCells(s.model.VTK_HEXAHEDRON, cells)
            grid.GetPointData().SetScalars(self.lend(MASKS[(step + k) % 4], "Values"))
            grid.GetPointData().AddArray(self.lend(WEIGHTS, "w"))
            output.SetBlock(k, grid)
        return 1


def behind(lender, make, **settings):
    proxy = make(Input=s.source(s.blocks([])), **settings)
    algorithm = proxy.GetClientSideObject()
    algorithm.SetInputConnection(lender.GetOutputPort())
    return algorithm


def depths(algorithm, time):
    algorithm.UpdateTimeStep(time)
    return s.columns(algorithm.GetOutputDataObject(1)).get("Depth")


class FreedSteps(s.Case):
    GIVEN = (("Weighting", "Array"), ("WeightArray", ("POINTS", "w")))

    def test_stepping_through_time(self):
        lender = Lender(3)
        boxplot = behind(lender, pv.ContourBoxplot, **dict(self.GIVEN))
        for step in (0, 1, 3):
            self.assert_close(depths(boxplot, step), s.pid(np.roll(MASKS, -step, 0)[:3], WEIGHTS))
            self.assert_close(s.points(boxplot.GetOutputDataObject(2).GetBlock(0)), POINTS)

    def test_steps_as_members(self):
        lender = Lender(1)
        boxplot = behind(lender, pv.ContourBoxplot, Members="Time Steps", **dict(self.GIVEN))
        self.assert_close(depths(boxplot, 0), s.pid(MASKS, WEIGHTS))
        self.assert_close(s.points(boxplot.GetOutputDataObject(2).GetBlock(0)), POINTS)

    def test_a_matrix_over_time(self):
        lender = Lender(3)
        depth = behind(lender, pv.InclusionDepth, OverTime=1, ComputeMatrix=1)
        depth.UpdateTimeStep(1)
        self.assert_close(s.values(depth.GetOutputDataObject(0).GetBlock(0)), MASKS[1])

    def test_xdmf(self):
        def item(name, values):
            values.tofile(self.folder / name)
            kind = "Float" if values.dtype == float else "Int"
            shape = " ".join(map(str, values.shape))
            form = f'Format="Binary" NumberType="{kind}" Precision="8" Dimensions="{shape}"'
            return f"<DataItem {form}>{name}</DataItem>"

        steps = "".join(
            f'<Grid><Time Value="{t}"/><Topology TopologyType="Hexahedron">'
            f"{item('cells', np.ascontiguousarray(CELLS))}</Topology>"
            f'<Geometry GeometryType="XYZ">{item("points", POINTS)}</Geometry>'
            f'<Attribute Name="u" Center="Node">'
            f"{item(f'u{t}', mask.astype(float))}</Attribute></Grid>"
            for t, mask in enumerate(MASKS)
        )
        series = f'<Grid GridType="Collection" CollectionType="Temporal">{steps}</Grid>'
        (self.folder / "a.xdmf").write_text(f'<Xdmf Version="3.0"><Domain>{series}</Domain></Xdmf>')
        if not hasattr(pv, "Xdmf3ReaderS"):
            self.skipTest("this ParaView has no XDMF 3 reader")
        reader = pv.Xdmf3ReaderS(FileName=[str(self.folder / "a.xdmf")])
        self.assert_depths(reader, s.pid(MASKS), Members="Time Steps", Weighting="Uniform")


s.main()
