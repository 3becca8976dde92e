"""Tables and surfaces stay those of a released build.

released.jsonl was written by commit e03013d, running this file with `--record FILE`.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import support as s
import varied


class Released(s.Case):
    def test_tables_and_areas(self):
        lines = Path(__file__).with_name("released.jsonl").read_text().splitlines()
        recorded = dict(map(json.loads, lines))
        found = dict(varied.boxplots(self.folder))
        self.assertEqual(list(found), list(recorded))
        for name, wanted in recorded.items():
            with self.subTest(name):
                self.assert_same(found[name], wanted, "Smoothing" in name)
        self.assertEqual([text for text in self.messages() if text.startswith("ERROR")], [])

    def assert_same(self, found, wanted, smoothed):
        self.assert_close(found["depths"], wanted["depths"])
        np.testing.assert_allclose(found["mass"], wanted["mass"], 1e-6)
        for key in ("Rank", "Outlier", "Cluster", "Missing", "caption"):
            self.assertEqual(found[key], wanted[key])
        self.assertEqual(list(found["areas"]), list(wanted["areas"]))
        for part, area in wanted["areas"].items():
            # Both follow the triangles' diagonals, which shows on these coarse grids.
            tolerance = 0.02 if smoothed or part.startswith("Section") else 0.01
            np.testing.assert_allclose(found["areas"][part], area, tolerance, err_msg=part)


if "--record" in sys.argv:
    with tempfile.TemporaryDirectory() as folder, open(sys.argv[-1], "w") as file:
        for entry in varied.boxplots(Path(folder)):
            print(json.dumps(entry, separators=(",", ":")), file=file)
else:
    s.main()
