"""Writes the boxplot of a synthetic plume as glTF, with a material for each colour."""

import sys

from paraview import simple as pv

smoke = pv.SyntheticEnsemble(Shape="Plume", Resolution=96, NumberOfTimeSteps=1, OutlierFraction=0)
boxplot = pv.ContourBoxplot(Input=smoke, OutlierRule="None", Style="Translucent")
boxplot.UpdatePipeline()
surfaces = boxplot.GetClientSideObject().GetOutputDataObject(0)

view = pv.CreateRenderView(OrientationAxesVisibility=0)
for index, name in enumerate(["Median", "Union50", "Intersection50", "Union100"]):
    *color, _ = surfaces.GetBlock(index).GetFieldData().GetArray("Color").GetTuple(0)
    display = pv.Show(pv.ExtractBlock(Input=boxplot, Selectors=[f"//{name}"]), view)
    display.ColorArrayName = ["POINTS", ""]
    display.DiffuseColor = color
pv.ExportView(sys.argv[1], view, InlineData=1, SaveNormal=1)
pv.Delete(view)
