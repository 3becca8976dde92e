"""Writes a compilation database with each C and C++ file of the project once, and lists them."""

import json
import re
import sys
from pathlib import Path

root = Path(__file__).resolve().parents[1]
source, target = (Path(argument).resolve() for argument in sys.argv[1:])


def is_ours(path: Path) -> bool:
    """Of the build's own files, only those that include a folder of ours."""
    return path.parent.name == "Unity" if source.parent in path.parents else root in path.parents


entries = {
    entry["file"]: entry
    for entry in json.loads(source.read_text())
    if Path(entry["file"]).suffix in (".c", ".cxx") and is_ours(Path(entry["file"]).resolve())
}
without_gcc_flags = re.sub(r" -fsched[\w-]*", "", json.dumps(list(entries.values())))
(target / "compile_commands.json").write_text(without_gcc_flags)
print("\n".join(entries))
