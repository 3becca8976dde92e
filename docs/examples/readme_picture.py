"""Draws the README's picture: xvfb-run -a pvbatch readme_picture.py boxplots.png"""

import sys

from paraview import simple as pv

# ParaView 5.13 renamed a display's Position.
MANAGER = pv.servermanager.vtkSMProxyManager
VERSION = MANAGER.GetVersionMajor(), MANAGER.GetVersionMinor()
SHIFT = "Translation" if VERSION >= (5, 13) else "Position"

view = pv.CreateRenderView(ViewSize=[1500, 520], OrientationAxesVisibility=0, DepthPeeling=0)
view.UseColorPaletteForBackground = 0
view.Background = [0.07, 0.08, 0.11]

smoke = pv.SyntheticEnsemble(Shape="Plume", Resolution=96, NumberOfTimeSteps=1, OutlierFraction=0)
plumes = pv.Show(pv.ContourBoxplot(Input=smoke, OutlierRule="None"), view)
plumes.Orientation = [-85, 0, 0]
setattr(plumes, SHIFT, [-2.1, -0.02, 0])

ellipsoids = pv.ContourBoxplot(
    Input=pv.SyntheticEnsemble(Resolution=96, OutlierFraction=0.04), OutlierRule="Count"
)
ellipsoids.UpdatePipeline()
halves = pv.Clip(Input=ellipsoids)
halves.ClipType.Origin, halves.ClipType.Normal = [0, 0, 0], [0, 0, 1]
cut = pv.Slice(Input=ellipsoids)
cut.SliceType.Origin, cut.SliceType.Normal = [0, 0, 0], [0, 0, 1]
pv.Show(halves, view, Orientation=[-25, 20, 0], Scale=[1.2] * 3, **{SHIFT: [-0.3, 0, 0]})
rims = pv.Show(cut, view, Orientation=[-25, 20, 0], Scale=[1.2] * 3, **{SHIFT: [-0.3, 0, 0]})

circles = pv.SyntheticEnsemble(
    Shape="Contours", Resolution=200, NumberOfMembers=40, OutlierFraction=0.05
)
flat = pv.ContourBoxplot(Input=circles, OutlierRule="Count", OutlierCount=2)
discs = pv.Show(flat, view, **{SHIFT: [1.6, 0, 0]})

# Lines and areas take the opacities for flat boxplots; the solids get a map of their own.
solid = pv.CreateLookupTable()
solid.SMProxy.Copy(discs.LookupTable.SMProxy)
solid.IndexedOpacities = [1, 0.35, 0.2, 0.15]
for display in (plumes, pv.GetDisplayProperties(halves, view)):
    display.LookupTable = solid
rims.LookupTable, rims.LineWidth, rims.Ambient, rims.Diffuse = discs.LookupTable, 3, 1, 0

pv.Render(view)
view.CameraParallelProjection, view.CameraParallelScale = 1, 1.1
view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = [0, 0, 9], [0, 0, 0], [0, 1, 0]
pv.SaveScreenshot(sys.argv[1], view)
pv.Delete(view)
