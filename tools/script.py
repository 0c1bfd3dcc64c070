"""script.py PACKAGE [ARGUMENT...]: runs one of the tools that are written in Python, such as book or dev.lint."""

import sys
from importlib import import_module

from lib.scripting.project import ROOT, run_tool

if __name__ == "__main__":
    sys.path.append(str(ROOT / "tests"))
    run_tool(import_module(f"{sys.argv.pop(1)}.command").main)
