"""Lists the chapters' source files that a steady frame passes through: frame_files.py PROGRAM...

It runs a program under gdb. In the fourth frame, from acquiring the image to presenting it, every function that
is defined in a .cpp file under chapters/ has a breakpoint, and a file counts if one of its breakpoints is hit.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path


def symbols_of(*files: Path) -> str:
    """In the order of the symbol table, where each source file's name comes before its local functions."""
    return subprocess.run(["nm", "--no-sort", "--debug-syms", "--defined-only", *files], check=True, text=True,
                          capture_output=True).stdout


def functions_of(program: Path) -> list[tuple[int, str, str]]:
    """The address, name and source file of the chapters' functions in build/bin/NN_name. Inline ones are left out."""
    build = program.resolve().parents[1]
    objects = [*build.glob("CMakeFiles/steps_[0-9]*.dir/chapters/**/*.cpp.o"),
               *build.glob(f"CMakeFiles/{program.name}.dir/chapters/*/main.cpp.o")]
    file_of = {}
    for compiled in objects:
        file = compiled.as_posix().rpartition(".dir/chapters/")[2].removesuffix(".o")
        for kind, name in re.findall(r"(?m)^\w+ ([Tt]) (_Z\S+)$", symbols_of(compiled)):
            file_of[Path(file).name if kind == "t" else "", name] = file

    functions = []
    source = ""
    for address, kind, name in re.findall(r"(?m)^(\w+) ([Tta]) (\S+)$", symbols_of(program)):
        key = (source if kind == "t" else "", name)
        if kind == "a":
            source = Path(name).name
        elif key in file_of:
            functions.append((int(address, 16), name, file_of[key]))
    return functions


def files_of_a_frame(program: Path) -> list[str]:
    functions = functions_of(program)
    address_of = {key: address for address, name, _ in functions for key in ("acquireImage", "presentImage")
                  if name.startswith(f"_ZN5steps{len(key)}{key}E")}
    if len(address_of) < 2:
        raise ValueError(f"{program} has no frame loop, or is not in its build folder")

    # The program may be loaded at any address, so each place is given by its distance from acquireImage.
    def place(address: int) -> str:
        return f"*($acquire + ({address - address_of['acquireImage']}))"

    acquire = next(name for address, name, _ in functions if address == address_of["acquireImage"])
    script = ["starti", f"set $acquire = (char*) &{acquire}", "break *$acquire"]
    script += ["ignore $bpnum 3", "continue", "delete"]
    for address, _, file in functions:
        script += [f"dprintf {place(address)}, \"frame: {file}\\n\"", "enable once $bpnum"]
    script += [f"tbreak {place(address_of['presentImage'])}", "continue", "kill", "echo frame is done\\n"]

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "script").write_text("\n".join(script) + "\n")
        done = subprocess.run(["gdb", "--batch", "--nx", "--readnever", "--command", "script", "--args",
                               program.resolve(), "--headless", "--frames", "6", "--size", "160x120",
                               "--validation", "off"], cwd=folder, text=True, capture_output=True, check=False)
    if "frame is done" not in done.stdout:
        raise ValueError(f"gdb could not follow a frame of {program}:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return sorted(set(re.findall(r"(?m)^frame: (\S+)$", done.stdout)))


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        found = files_of_a_frame(Path(argument))
        print(f"{Path(argument).name}: {len(found)} files", *found, sep="\n  ")
