"""Writes the example ensembles in this folder: pvpython Data/make.py"""

from pathlib import Path

import nibabel
import numpy as np
from paraview import simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy

for shape, resolution in (("Ellipsoids", 32), ("Contours", 64)):
    source = pv.SyntheticEnsemble(Shape=shape, Resolution=resolution, NumberOfMembers=20)
    source.UpdatePipeline()
    blocks = source.GetClientSideObject().GetOutputDataObject(0)
    members = [blocks.GetBlock(index) for index in range(blocks.GetNumberOfBlocks())]
    masks = np.array([vtk_to_numpy(member.GetPointData().GetScalars()) for member in members])
    stored = np.round(255 * masks).astype(np.uint8).reshape(-1, *members[0].GetDimensions()[::-1])
    volume = nibabel.Nifti1Image(stored.T, np.eye(4))
    volume.header.set_slope_inter(1 / 255, 0)
    nibabel.save(volume, Path(__file__).with_name(f"{shape.lower()}.nii.gz"))
