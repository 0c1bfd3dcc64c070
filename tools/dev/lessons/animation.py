"""Makes an animated WebP of a chapter's own frames."""

import shutil
import tempfile
from pathlib import Path

from dev.lessons.programs import tests_environment, with_full_paths
from lib.scripting.build import Build, last_lines, run
from lib.scripting.project import ToolError

# With --frames, a chapter draws 60 frames to a second. Every fourth is kept, for three seconds.
FRAMES = 180
STRIDE = 4
SIZE = "320x240"


def film(build: Build, chapter: str, flags: list[str]) -> bytes:
    if not shutil.which("img2webp"):
        raise ToolError("img2webp was not found. Install the package webp.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        capture = {"VKSTEPS_CAPTURE": "frame.png", "VKSTEPS_CAPTURE_ALL": "1"}
        done = run([str(build.folder / "bin" / chapter), "--headless", "--validation", "off", "--size", SIZE,
                    "--frames", str(FRAMES), *with_full_paths(build, flags)],
                   cwd=folder, env=tests_environment(build, "lavapipe") | capture)
        if done.code != 0 or not (folder / f"frame-{FRAMES - 1}.png").is_file():
            raise ToolError(f"{chapter} did not draw its frames:\n{last_lines(done.output)}")
        frames = [folder / f"frame-{number}.png" for number in range(1, FRAMES, STRIDE)]
        if len({frame.read_bytes() for frame in frames}) < 2:
            raise ToolError(f"nothing moves in {chapter}. Show a picture instead.")
        # Each frame is a key frame. Otherwise, blocks that change slowly are left behind as ghosts.
        done = run(["img2webp", "-kmax", "1", "-lossy", "-q", "50", "-d", str(1000 * STRIDE // 60),
                    *map(str, frames), "-o", "film.webp"], cwd=folder)
        if done.code != 0:
            raise ToolError(f"img2webp says: {last_lines(done.output)}")
        return (folder / "film.webp").read_bytes()
