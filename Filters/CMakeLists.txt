set(sources
  Blocks.cxx
  Boxplot/BandWidth.cxx
  Boxplot/Boxplot.cxx
  Boxplot/Caption.cxx
  Boxplot/CaseTables.cxx
  Boxplot/Contourer.cxx
  Boxplot/CurvedCells.cxx
  Boxplot/Finish.cxx
  Boxplot/Levels.cxx
  Boxplot/Outline.cxx
  Boxplot/Outputs.cxx
  Boxplot/Painter.cxx
  Boxplot/Section.cxx
  Boxplot/SurfaceQueue.cxx
  Core.cxx
  Layout/ArrayView.cxx
  Layout/CoreGrid.cxx
  Layout/Ensemble.cxx
  Layout/Geometry.cxx
  Layout/Grid.cxx
  Layout/GridMatch.cxx
  Layout/ImageAxes.cxx
  Layout/MemberArrays.cxx
  Layout/Members.cxx
  Layout/Overlaps.cxx
  Layout/Region.cxx
  Layout/RepeatedPoints.cxx
  Layout/Seams.cxx
  Layout/Snapshot.cxx
  Layout/Weights.cxx
  Memory.cxx
  Parallel.cxx
  Proposal.cxx
  Ranges.cxx
  Ranking.cxx
  Readers/ByteStream.cxx
  Readers/Calendar.cxx
  Readers/Catalog.cxx
  Readers/CfConventions.cxx
  Readers/Complaints.cxx
  Readers/FileList.cxx
  Readers/GridCheck.cxx
  Readers/Lattice.cxx
  Readers/MemberFile.cxx
  Readers/MetaImage.cxx
  Readers/NetCdf.cxx
  Readers/NetCdfHandle.cxx
  Readers/Nifti.cxx
  Readers/Nrrd.cxx
  Readers/Scouts.cxx
  Readers/TextHeader.cxx
  Readers/Volume.cxx
  Readers/VtkFiles.cxx
  Requests.cxx
  SyntheticGrids.cxx
  Tables.cxx
  Team.cxx)
if(IDEPTH_GRIB)
  list(APPEND sources Readers/Grib.cxx)
  set(grib_library "${ECCODES_LIBRARY}")
  include_directories(SYSTEM "${ECCODES_INCLUDE_DIR}")
else()
  list(APPEND sources Readers/NoGrib.cxx)
endif()

set(classes vtkContourBoxplot vtkDepthChart vtkEnsembleDepthAlgorithm vtkEnsembleReader
  vtkInclusionDepth vtkSyntheticEnsemble)
vtk_module_add_module(InclusionDepth::Filters CLASSES ${classes} SOURCES ${sources})
list(TRANSFORM classes APPEND .cxx)
idepth_compile_by_folder(Filters ${sources} ${classes})
vtk_module_include(InclusionDepth::Filters PRIVATE Boxplot Layout Readers)
vtk_module_link(InclusionDepth::Filters PRIVATE idepth::idepth Threads::Threads ${grib_library} ${CMAKE_DL_LIBS})
idepth_enable_warnings(Filters)

find_path(LIBDEFLATE_INCLUDE_DIR libdeflate.h)
find_library(LIBDEFLATE_LIBRARY deflate)
if(LIBDEFLATE_INCLUDE_DIR AND LIBDEFLATE_LIBRARY)
  vtk_module_include(InclusionDepth::Filters SYSTEM PRIVATE "${LIBDEFLATE_INCLUDE_DIR}")
  vtk_module_link(InclusionDepth::Filters PRIVATE "${LIBDEFLATE_LIBRARY}")
  vtk_module_definitions(InclusionDepth::Filters PRIVATE HAVE_LIBDEFLATE)
endif()
