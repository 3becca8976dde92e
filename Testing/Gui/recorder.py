"""Runs in the GUI's Python shell, and saves what the user would see."""

import json
import os
from pathlib import Path

from paraview import simple as pv
from paraview import smtrace

FOLDER = Path(os.environ["PARAVIEW_TEST_DIR"])
configuration = []


def start():
    configuration.append(smtrace.start_trace())


def finish():
    (FOLDER / "trace.py").write_text(smtrace.stop_trace())
    shown = [
        [view.GetXMLName(), display.Input.GetXMLName(), display.Input.Port]
        for view in pv.GetViews()
        for display in view.Representations
        if display.GetProperty("Input") and display.Visibility
    ]
    view = pv.GetRenderViews()[0]
    legends = [
        list(bar.LookupTable.Annotations)[1::2]
        for bar in view.Representations
        if bar.GetXMLName().startswith("ScalarBar") and bar.Visibility
    ]
    (FOLDER / "seen.json").write_text(json.dumps({"shown": shown, "legends": legends}))
    pv.SaveScreenshot(str(FOLDER / "view.png"), view)
    pv.SaveState(str(FOLDER / "state.pvsm"))
