// A contour boxplot in a plain VTK program.
#include <vtkContourBoxplot.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkNew.h>
#include <vtkSyntheticEnsemble.h>

#include <iostream>

int main() {
  vtkNew<vtkSyntheticEnsemble> ensemble;
  vtkNew<vtkContourBoxplot> boxplot;
  boxplot->SetInputConnection(ensemble->GetOutputPort());
  boxplot->Update();

  auto* surfaces = vtkMultiBlockDataSet::SafeDownCast(boxplot->GetOutputDataObject(0));
  for (unsigned int block = 0; block < surfaces->GetNumberOfBlocks(); block++)
    std::cout << surfaces->GetMetaData(block)->Get(vtkCompositeDataSet::NAME()) << ": "
              << surfaces->GetBlock(block)->GetNumberOfElements(vtkDataObject::CELL)
              << " triangles\n";
}
