import sys
from pathlib import Path

if __name__ == "__main__":
    # Python puts this folder on the path. The packages are found from its parent.
    sys.path[0] = str(Path(__file__).resolve().parents[1])
    from book.command import main
    from scripting.project import run_tool

    run_tool(main)
