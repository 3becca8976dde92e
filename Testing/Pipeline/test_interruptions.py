"""An abort or a lack of memory, at any moment, leaves nothing behind that spoils the next Apply."""

import contextlib
import itertools
import os
import re
import resource
import unittest
from pathlib import Path

import files
import numpy as np
import support as s
from paraview import simple as pv

MASKS = s.blobs()


def sizes(boxplot):
    return [s.extent_of(part) for part in s.leaves(s.output(boxplot))]


@contextlib.contextmanager
def spare_memory(size):
    used = int(re.search(r"VmSize:\s+(\d+)", Path("/proc/self/status").read_text())[1]) << 10
    limits = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (used + size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, limits)


class Interruptions(s.Case):
    def test_an_abort_at_each_report_of_progress(self):
        settings = {"Smoothing": 2, "LargestPartOnly": 1, "Cut": 1}
        wanted = sizes(pv.ContourBoxplot(Input=s.ensemble(MASKS), **settings))
        for chance in itertools.count():
            boxplot = pv.ContourBoxplot(Input=s.ensemble(MASKS), **settings)
            with s.aborted(boxplot, chance) as reports:
                first = sizes(boxplot)
            if len(reports) <= chance:
                break
            self.assertIn(first, ([], wanted))
            boxplot.OutlierDepth = 0.25  # which this rule ignores
            self.assertEqual(sizes(boxplot), wanted)
        self.assertGreater(chance, 1)

    def test_an_abort_after_the_readers_last_look(self):
        for k, mask in enumerate(MASKS):
            np.save(self.folder / f"m{k}.npy", mask)
        reader = files.read(self.folder)
        algorithm = reader.GetClientSideObject()
        tag = algorithm.AddObserver(
            "ProgressEvent", lambda *_: algorithm.SetAbortExecute(algorithm.GetProgress() == 1)
        )
        reader.UpdatePipeline()
        algorithm.RemoveObserver(tag)
        pv.ReloadFiles(reader)
        self.assert_depths(reader, s.pid(MASKS))

    @unittest.skipIf("asan" in os.environ.get("LD_PRELOAD", ""), "ASan needs all addresses")
    def test_memory_runs_out(self):
        noise = np.random.default_rng(0).random((5, 40, 40, 40), "f4")
        data = s.ensemble(noise)
        settings = {"MaskModel": "Below", "Isovalue": 0.3, "Smoothing": 1, "LargestPartOnly": 1}
        boxplot = pv.ContourBoxplot(Input=data, NumberOfThreads=1, **settings)
        for megabytes in range(4, 400, 4):
            boxplot.OutlierDepth = megabytes / 400  # only so that it runs again
            with spare_memory(megabytes << 20):
                boxplot.UpdatePipeline()
            if s.table(boxplot):
                break
            self.assert_one_message("ERROR", "not enough memory")
        self.assertGreater(megabytes, 4)
        self.assert_close(s.table(boxplot)["Depth"], s.pid(noise < 0.3))


s.main()
