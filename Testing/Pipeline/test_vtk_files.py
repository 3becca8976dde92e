"""Legacy and XML VTK files, and the reader's place beside ParaView's own."""

import files
import grids
import numpy as np
import support as s
from paraview import simple as pv

AXES = grids.graded(11, 9, 1)
MASKS = s.blobs(4, (1, 9, 11))
GRIDS = {
    "vti": s.image((1, 9, 11)),
    "vtr": grids.rectilinear(AXES),
    "vts": grids.curvilinear(AXES),
    "vtu": grids.unstructured(AXES),
    "vtp": grids.polygonal(AXES),
}


class VtkFiles(s.Case):
    def test_every_kind_and_mode(self):
        for kind, grid in GRIDS.items():
            wanted = s.pid(MASKS, None if kind == "vti" else grids.sizes(AXES, False))
            for ending, modes in (
                (kind, ["Appended", "Raw", "Binary", "Ascii"]),
                ("vtk", ["Ascii", "Binary"] * 2),
            ):
                with self.subTest(kind, ending=ending):
                    for k, mode in enumerate(modes):
                        files.vtk(
                            self.folder / f"{kind}{k}.{ending}", s.attach(grid, MASKS[k]), mode
                        )
                    depth = pv.InclusionDepth(Input=files.read(self.folder / f"{kind}?.{ending}"))
                    self.assert_close(s.table(depth)["Depth"], wanted, 1e-5)  # text has six digits

    def test_ghost_arrays_survive_sharing_the_mesh(self):
        flags = np.zeros((1, 9, 11), np.uint8)
        flags[0, :3] = 2
        for kind in ("vtr", "vts", "vtu"):
            for k, mask in enumerate(MASKS):
                files.vtk(
                    self.folder / f"m{k}.{kind}",
                    s.attach(s.attach(GRIDS[kind], flags, "vtkGhostType"), mask),
                )
            self.assert_depths(
                files.read(self.folder / f"*.{kind}"), s.pid(MASKS, flags == 0), Weighting="Uniform"
            )

    def test_a_header_that_claims_too_much(self):
        path = self.folder / "huge.vti"
        files.vtk(path, s.attach(GRIDS["vti"], MASKS[0]))
        path.write_bytes(path.read_bytes().replace(b"0 10 0 8 0 0", b"0 99999 0 99999 0 99999"))
        self.assert_fails(files.read(path), "huge.vti", "memory")

    def test_paraview_keeps_its_own_file_types(self):
        member = s.attach(GRIDS["vti"], MASKS[0])
        writers = {
            "a.vti": lambda path: files.vtk(path, member, "Binary"),
            "a.vtk": lambda path: files.vtk(path, member),
            "a.nrrd": lambda path: files.nrrd(path, MASKS[0]),
            "a.mha": lambda path: files.metaimage(path, MASKS[0]),
            "a.nc": lambda path: files.netcdf(path, {"u": ("z y x", MASKS[0])}),
        }
        for name, write in writers.items():
            write(self.folder / name)
            self.assertNotIn(
                "Ensemble", pv.OpenDataFile(str(self.folder / name)).GetXMLName(), name
            )
        self.messages()  # whatever the stock readers think of these files
        files.nifti(self.folder / "a.nii.gz", MASKS)
        self.assert_depths(pv.OpenDataFile(str(self.folder / "a.nii.gz")), s.pid(MASKS))


s.main()
