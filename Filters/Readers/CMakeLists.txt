idepth_add_module(InclusionDepth::Readers CLASSES vtkEnsembleReader DEPENDS Assembly)
add_dependencies(${module} inclusiondepth-read inclusiondepth-solvers)
