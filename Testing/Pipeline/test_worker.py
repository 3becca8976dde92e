"""Fragile formats are read by a worker program, which may crash, hang or be missing."""

import os
import signal
import subprocess
import time
import unittest
from pathlib import Path
from unittest import mock

import files
import forecasts
import meshes
import numpy as np
import support as s
from paraview import simple as pv

MAPS = s.blobs(13, (1, 9, 11))[:, 0]


def workers():
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            name, rest = stat.read_text().rsplit(")", 1)
        except OSError:
            continue
        state, parent = rest.split()[:2]
        if "inclusiondepth" in name and int(parent) == os.getpid() and state != "Z":
            found.append(int(stat.parent.name))
    return found


def end_workers():
    while running := workers():
        for process in running:
            os.kill(process, signal.SIGKILL)
        time.sleep(0.01)


class Worker(s.Case):
    def setUp(self):
        super().setUp()
        end_workers()
        self.enterContext(mock.patch.dict(os.environ))
        for k, values in enumerate(MAPS):
            files.netcdf(self.folder / f"m{k}.nc", {"u": ("y x", values)})

    def add_fault(self, statement):
        """From now on a worker runs this C statement as it opens m5.nc."""
        source, library = self.folder / ".fault.c", self.folder.parent / f"fault{os.getpid()}.so"
        source.write_text(
            "#define _GNU_SOURCE\n#include <dlfcn.h>\n#include <signal.h>\n#include <string.h>\n"
            "#include <fcntl.h>\n"
            "#include <unistd.h>\nint nc_open(const char* path, int mode, int* id) {\n"
            f'  if (strstr(path, "m5.nc")) {{ {statement} }}\n'
            '  int (*real)(const char*, int, int*) = dlsym(RTLD_NEXT, "nc_open");\n'
            "  return real(path, mode, id);\n}\n"
        )
        subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library, "-ldl"], check=True)
        self.addCleanup(library.unlink, missing_ok=True)
        end_workers()
        os.environ["LD_PRELOAD"] = str(library)

    def assert_recovers(self, reader):
        del os.environ["LD_PRELOAD"]
        end_workers()
        pv.ReloadFiles(reader)
        self.assert_depths(reader, s.pid(MAPS))

    def test_a_library_that_crashes_or_hangs(self):
        os.environ["IDEPTH_READ_PATIENCE"] = "3"
        for statement, words in (
            ("raise(SIGSEGV);", ["crashes", "damaged"]),
            ("raise(SIGKILL);", ["ended from outside", "memory"]),
            ("for (;;) {}", ["without making progress", "IDEPTH_READ_PATIENCE"]),
            ("pause();", ["no progress for 3 s", "IDEPTH_READ_PATIENCE"]),
        ):
            self.add_fault(statement)
            reader = files.read(self.folder)
            self.assert_fails(reader, "m5.nc", *words)
            self.assert_recovers(reader)

    def test_a_worker_that_is_killed_once(self):
        mark = self.folder / ".killed"
        self.add_fault(f'if (open("{mark}", O_CREAT | O_EXCL, 0600) >= 0) raise(SIGKILL);')
        self.assert_depths(files.read(self.folder), s.pid(MAPS))
        self.assertTrue(mark.exists())

    def test_abort_ends_a_worker_that_hangs(self):
        reader = files.read(self.folder)
        self.add_fault(f'creat("{self.folder}/.hangs", 0600); pause();')
        algorithm = reader.GetClientSideObject()

        def abort_once(*_):
            if (self.folder / ".hangs").exists():
                (self.folder / ".hangs").unlink()
                algorithm.SetAbortExecute(1)

        algorithm.AddObserver("ProgressEvent", abort_once)
        self.assertEqual(files.members(reader), {})
        self.assertEqual(self.messages(), [])
        self.assert_recovers(reader)

    def test_without_a_worker(self):
        for program in ("/nowhere/worker", "/bin/true"):
            os.environ["IDEPTH_READ_WORKER"] = program
            self.assert_depths(files.read(self.folder), s.pid(MAPS))
            self.assertEqual(workers(), [])
        del os.environ["IDEPTH_READ_WORKER"]
        self.assert_depths(files.read(self.folder), s.pid(MAPS))
        self.assertTrue(workers())

    def test_sound_files_print_nothing_and_leave_logging_alone(self):
        files.vtk(self.folder / "a.vti", s.attach(s.image((1, 9, 11)), MAPS[0]))
        files.metaimage(self.folder / "a.mha", MAPS[:2])
        script = self.folder / "read.py"
        script.write_text(
            "import os\nfrom paraview.simple import *\nfrom paraview.vtk import vtkLogger\n"
            "vtkLogger.LogToFile('all.log', vtkLogger.TRUNCATE, vtkLogger.VERBOSITY_TRACE)\n"
            "for worker in (None, 'none'):\n"
            "    os.environ.update({'IDEPTH_READ_WORKER': worker} if worker else {})\n"
            "    for names in ('m*.nc', 'a.vti', 'a.mha'):\n"
            "        reader = EnsembleReader(FileNames=[names])\n"
            "        reader.UpdatePipeline()\n"
            "        print(reader.GetDataInformation().GetNumberOfDataSets(), end=' ')\n"
            "vtkLogger.Log(vtkLogger.VERBOSITY_TRACE, 'here', 1, 'for the file alone')\n"
            "vtkLogger.Log(vtkLogger.VERBOSITY_WARNING, 'here', 1, 'for the user')\n"
        )
        run = subprocess.run(
            ["pvpython", "--dr", "--no-mpi", script],
            cwd=self.folder,
            capture_output=True,
            text=True,
        )
        self.assertEqual(run.stdout.split(), ["13", "1", "1"] * 2)
        self.assertEqual(len(run.stderr.splitlines()), 1, run.stderr)
        self.assertIn("for the user", run.stderr)

    def test_files_are_indexed_once(self):
        parts = forecasts.split(forecasts.fields(), ["member"], "nc")
        reader = files.read(forecasts.write_all(self.folder / "runs", parts, "nc"))
        for level in (-1, 1):
            reader.Level = level
            self.assertEqual(len(forecasts.served(reader, "nc")), 24 if level < 0 else 12)
        reader.SMProxy.UpdatePropertyInformation()
        self.assertEqual(reader.SMProxy.GetProperty("NumberOfListings").GetElement(0), 3)

    @unittest.skipUnless(s.HAS_GRIB, "built without ecCodes")
    def test_a_long_listing_is_no_hang(self):
        """It computes for longer than this patience allows without progress."""
        os.environ["IDEPTH_READ_PATIENCE"] = "6"
        import eccodes

        path = self.folder / "a.grib2"
        files.grib(path, [(MAPS[0, :3, :3], {})])
        handle = eccodes.codes_new_from_message(path.read_bytes())
        with path.open("wb") as file:
            for step, number in np.ndindex(50, 51):
                eccodes.codes_set(handle, "forecastTime", step)
                eccodes.codes_set(handle, "perturbationNumber", number)
                eccodes.codes_write(handle, file)
        reader = files.read(path)
        self.assertEqual((len(reader.TimestepValues), len(files.members(reader))), (50, 51))

    def test_a_data_set_arrives_whole(self):
        points, cells = meshes.box(2, 2, 1)
        mesh = meshes.split(points, cells, [s.model.VTK_POLYHEDRON, s.model.VTK_TETRA] * 2)
        mesh = s.attach(mesh, s.points(mesh), "Vectors")
        mesh.GetPointData().SetActiveVectors("Vectors")
        mesh.GetPointData().GetVectors().SetComponentName(1, "north")
        for array, items in (
            (s.core.vtkStringArray(), ["a", "é"]),
            (s.core.vtkBitArray(), [1, 0, 1]),
        ):
            array.SetName(array.GetClassName())
            for item in items:
                array.InsertNextValue(item)
            mesh.GetFieldData().AddArray(array)
        turned = s.attach(
            s.image((2, 3, 4), (1, 2, 3), (4, 5, 6)), np.arange(6, dtype="i2"), cells=True
        )
        turned.SetDirectionMatrix(0, 1, 0, -1, 0, 0, 0, 0, 1)
        for name, grid in (("a.vtu", mesh), ("a.vti", turned)):
            files.vtk(self.folder / name, grid, "Binary")
            (found,) = files.members(files.read(self.folder / name)).values()
            texts = []
            for one in (grid, found):
                files.vtk(self.folder / name, one, "Ascii")
                texts.append((self.folder / name).read_text())
            self.assertEqual(*map(str.split, texts))


s.main()
