"""Plays a user's clicks in the real GUI, through ParaView's test scripts."""

import json
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

WINDOW = "pqClientMainWindow"
PANEL = "propertiesDock/propertiesPanel"
SETTINGS = (
    f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame/ProxyPanel"
)
TABLE = (
    "centralwidget/MultiViewWidget/CoreWidget/qt_tabwidget_stackedwidget/MultiViewWidget1/Container"
    "/Frame.2/CentralWidgetFrame/Viewport/1pqSpreadSheetViewWidget0"
)
TABLE_SCROLL_BAR = f"{TABLE}/qt_scrollarea_hcontainer/0QScrollBar0"  # the 0 is for hidden


class Player:
    def __init__(self, folder):
        self.folder, self.events = folder, ElementTree.Element("pqevents")
        self.python("import recorder; recorder.start()")

    def add(self, kind, widget, **attributes):
        ElementTree.SubElement(
            self.events, kind, object=f"{WINDOW}/{widget}".rstrip("/"), **attributes
        )

    def do(self, widget, command="activate", arguments=""):
        self.add("pqevent", widget, command=command, arguments=str(arguments))

    def expect(self, widget, name, value):
        """The GUI fails unless the widget's Qt property has this value."""
        self.add("pqcheck", widget, property=name, arguments=str(value))

    def wait(self, milliseconds=500):
        self.do("", "pause", milliseconds)

    def menu(self, *path):
        self.do("menubar", arguments=path[0])
        self.do("/".join(["menubar", *path[:-1]]), arguments=path[-1])

    def button(self, name):
        self.do(f"EnsembleToolbar/{name}Button")

    def apply(self):
        self.do(f"{PANEL}/Accept")
        self.wait()

    def python(self, line):
        self.menu("menu_View", "Python Shell")
        self.do("pythonShellDock/pythonShell/consoleWidget", "executeCommand", line)
        self.menu("menu_View", "Python Shell")

    def look(self, name):
        self.python(f"recorder.look('{name}')")

    def play(self):
        """The finished process, and what each look saw."""
        self.python("recorder.finish()")
        ElementTree.ElementTree(self.events).write(self.folder / "clicks.xml")
        environment = {
            **os.environ,
            "PARAVIEW_TEST_DIR": str(self.folder),
            "PYTHONPATH": str(Path(__file__).resolve().parent),
            "LC_ALL": "C.UTF-8",
            "XDG_RUNTIME_DIR": str(self.folder),
        }
        command = ["paraview", "--dr", f"--test-script={self.folder / 'clicks.xml'}", "--exit"]
        run = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=150)
        return run, {path.stem: json.loads(path.read_text()) for path in self.folder.glob("*.json")}
