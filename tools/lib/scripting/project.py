"""The source tree, and how a tool reports what is wrong with it."""

import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


class ToolError(Exception):
    """A failure whose message names the cause and the next step."""


def run_tool(main: Callable[[], int]) -> None:
    """Exits with main's code, or with one message in place of a traceback."""
    try:
        sys.exit(main())
    except (ToolError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def job_count() -> int:
    wanted = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "")
    return int(wanted) if wanted.isdigit() and int(wanted) > 0 else os.cpu_count() or 1


def read_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8")
    except UnicodeDecodeError as error:
        raise ToolError(f"{path} is not UTF-8 ({error.reason}). Save it as UTF-8.") from error


def write_if_changed(path: Path, content: bytes) -> bool:
    """Leaves an equal file alone, so that a build sees no reason to compile it again."""
    if path.is_file() and path.read_bytes() == content:
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return True


def source_files(root: Path) -> Iterator[Path]:
    """The project's own files, in order. It does not ask git, since a download has no repository."""
    for folder, folders, files in os.walk(root):
        folders[:] = sorted(name for name in folders if _is_source_folder(Path(folder, name)))
        yield from (Path(folder, name) for name in sorted(files) if Path(folder, name).is_file())


def _is_source_folder(folder: Path) -> bool:
    if folder.name.startswith("."):
        return folder.name in (".ci", ".github")
    if folder.name in ("__pycache__", "workspaces"):
        return False
    return not any((folder / sign).exists() for sign in ("CMakeCache.txt", "CACHEDIR.TAG", "pyvenv.cfg"))


def chapters(root: Path) -> list[str]:
    return sorted(manifest.parent.name for manifest in root.glob("chapters/*/chapter.toml"))


def find_chapter(root: Path, name: str) -> str | None:
    """A chapter by its number, its name or both."""
    for chapter in chapters(root):
        if name == chapter or name.zfill(2) in chapter.split("_", 1):
            return chapter
    return None
