"""A page for each source file or folder that the book links to."""

import re
from pathlib import Path

from lib.scripting.project import read_text

_LANGUAGES = {".c": "c", ".h": "c", ".cpp": "cpp", ".hpp": "cpp", ".py": "python", ".sh": "sh", ".toml": "toml",
              ".json": "json", ".cmake": "cmake", ".patch": "diff"}


def source_page(root: Path, file: Path) -> str:
    path = file.relative_to(root)
    if file.is_dir():
        text = "\n".join(sorted(entry.name + "/" * entry.is_dir() for entry in file.iterdir()))
    else:
        text = read_text(file).rstrip("\n")
    language = _LANGUAGES.get(file.suffix, "glsl" if "shaders" in path.parts else "text")
    marks = max(["``", *re.findall("`+", text)], key=len) + "`"
    return (f'---\ntitle: "{path.name}"\nhide: [navigation, toc]\n---\n\n# `{path.as_posix()}` {{.source-name}}\n\n'
            f"{marks}{language}\n{text}\n{marks}\n")
