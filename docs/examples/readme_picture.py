"""Draws the README's picture: xvfb-run -a pvbatch readme_picture.py boxplots.png"""

import sys

from paraview import simple as pv

smoke = pv.SyntheticEnsemble(Shape="Plume", Resolution=96, NumberOfTimeSteps=1, OutlierFraction=0)
ellipsoids = pv.SyntheticEnsemble(Resolution=96, NumberOfMembers=20, OutlierFraction=0.05)
circles = pv.SyntheticEnsemble(Shape="Contours", Resolution=200, OutlierFraction=0.05)
boxplots_and_cameras = [
    (pv.ContourBoxplot(Input=smoke), [0, -1, 0.1]),
    (pv.ContourBoxplot(Input=ellipsoids, Cut=1), [0.45, -0.55, 1]),
    (pv.ContourBoxplot(Input=circles), [0, 0, 1]),
]

layout = pv.CreateLayout()
layout.SplitHorizontal(0, 1 / 3)
layout.SplitHorizontal(2, 1 / 2)
views = [pv.CreateRenderView(OrientationAxesVisibility=0) for _ in boxplots_and_cameras]
for cell, view in zip((1, 5, 6), views):
    layout.AssignView(cell, view)
layout.SetSize(1680, 560)
for view, (boxplot, direction) in zip(views, boxplots_and_cameras):
    view.UseColorPaletteForBackground = 0
    view.Background = [0.07, 0.08, 0.11]
    display = pv.Show(boxplot, view)
    display.SetScalarBarVisibility(view, view is views[1])
    pv.Render(view)
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = direction, [0] * 3, [0, 1, 0]
    view.ResetCamera(True)
    view.CameraViewAngle *= 1.12
pv.SaveScreenshot(sys.argv[1], layout)
for view in views:
    pv.Delete(view)
