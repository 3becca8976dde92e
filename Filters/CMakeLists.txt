idepth_add_module(InclusionDepth::Filters
  CLASSES vtkContourBoxplot vtkDepthChart vtkEnsembleDepthAlgorithm vtkInclusionDepth vtkSyntheticEnsemble
  DEPENDS Driver Outputs Synthetic)
