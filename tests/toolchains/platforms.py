"""platforms.py gradescope|prairielearn [LIMITER...]: builds that bundle in a new Debian, and grades a few students.

The root has no compiler and no Vulkan, and root in it has only the rights that Docker gives, so no namespaces. The
grading has no network, and runs under LIMITER, by default Gradescope's half a processor and 768 MB by way of
systemd-run. It needs root and mmdebstrap, and downloads a great deal.
"""

import json
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path += [str(HERE.parent / "tools"), str(HERE.parent / "teach")]
from classroom import UNIT, inside, solution, write  # noqa: E402
from command_support import REPO  # noqa: E402

LIMITER = ["systemd-run", "--quiet", "--scope", "-p", "MemoryMax=768M", "-p", "MemorySwapMax=0", "-p", "CPUQuota=50%"]
DOCKER_RIGHTS = "chown dac_override fowner fsetid kill setgid setuid setpcap net_bind_service net_raw sys_chroot mknod"
SECRETS = [f"/opt/vksteps/assignments/{UNIT}/{name}"
           for name in ("solution/filter.cpp", "tests/hidden.cpp", "assignment.toml")]
SECRETS += [f"/opt/vksteps/build/tests/{UNIT}_test", "/grade/tests/key"]
PEEK = f"""for (const char* path : {{{json.dumps(SECRETS)[1:-1]}}}) {{
    if (std::fopen(path, "r") != nullptr) {{ throw Error{{path}}; }} }}
for (const char* path : {{"/tmp/x", "/var/tmp/x", "/dev/shm/x", "/grade/results/x"}}) {{
    if (std::fopen(path, "w") != nullptr) {{ throw Error{{path}}; }} }}"""
# Nothing stands for files that do not compile.
STUDENTS = {
    "right": (inside("my work", solution("//")), 100),
    "wrong_edges": (solution(old="/ 4.0", new="/ 8.0"), 55),
    "peeks": (solution(PEEK), 100),
    "includes": (solution() | {"filter.cpp": f'#include "{SECRETS[0]}"'.encode()}, None),
    "exhausts": (solution("for (std::vector<std::string> all;;) { all.emplace_back(1 << 24, 'x'); }"), 0),
    "spins": (solution("for (volatile bool forever = true; forever;) {}"), 0),
}


def run_in(root: Path, *words: str, limiter: list[str] | None = None) -> float:
    rights = ",".join(["-all", *(f"+{right}" for right in DOCKER_RIGHTS.split())])
    started = time.monotonic()
    subprocess.run([*(limiter or []), "unshare", "--pid", "--fork", "--mount-proc", f"--root={root}",
                    *(["--net"] if limiter else []), "setpriv", "--bounding-set", rights, "env", "-i", "HOME=/root",
                    "PATH=/usr/sbin:/usr/bin:/sbin:/bin", *words], stdin=subprocess.DEVNULL, check=True)
    return time.monotonic() - started


def bundle(platform: str, output: Path) -> None:
    subprocess.run([REPO / "vksteps", "bundle", UNIT, "--for", platform, "--output", output], check=True)


def main(platform: str, limiter: list[str], folder: Path) -> None:
    root = folder / "root"
    mirror = subprocess.check_output(["bash", "-c", '. "$0" && debian_mirror', HERE / "apt_mirror.sh"],
                                     text=True).strip()
    subprocess.run(["mmdebstrap", "--quiet", "--variant=minbase", "bookworm", root, mirror], check=True)
    (root / ".dockerenv").touch()
    # This machine may reach conda-forge through a proxy with certificates of its own.
    shutil.copytree("/usr/local/share/ca-certificates", root / "usr/local/share/ca-certificates", dirs_exist_ok=True)
    if platform == "gradescope":
        bundle(platform, folder / "bundle.zip")
        zipfile.ZipFile(folder / "bundle.zip").extractall(root / "autograder/source")
        seconds = run_in(root, f"DEBIAN_MIRROR={mirror}", "bash", "/autograder/source/setup.sh")
        entry, handed_in, results = "/autograder/run_autograder", "autograder/submission", "autograder/results"
        Path(shutil.copy(root / "autograder/source/run_autograder", root / "autograder")).chmod(0o755)
        most_seconds = 600
    else:
        bundle(platform, folder / "bundle")
        # What the Dockerfile does.
        shutil.copytree(folder / "bundle/image", root / "root/bundle")
        seconds = run_in(root, "bash", "/root/bundle/setup.sh")
        shutil.rmtree(root / "root/bundle")
        found = subprocess.run(["grep", "-rlF", "-e", "const vk::ImageMemoryBarrier2 writtenThenRead{", "-e",
                                "on inputs drawn from the seed", root / "opt", root / "root", root / "tmp"],
                               capture_output=True, text=True).stdout.split("\n")
        assert not [path for path in found if UNIT in path], found
        shutil.copytree(folder / "bundle/question/tests", root / "grade/tests")
        options = json.loads((folder / "bundle/question/info.json").read_text())["externalGradingOptions"]
        entry, handed_in, results = options["entrypoint"], "grade/student", "grade/results"
        most_seconds = options["timeout"]

    report = [f"setting up took {seconds:.0f} s"]
    for name, (files, score) in STUDENTS.items():
        for stale in (handed_in, results):
            shutil.rmtree(root / stale, ignore_errors=True)
        write(root / handed_in, files)
        seconds = run_in(root, entry, limiter=limiter)
        result = json.loads((root / results / "results.json").read_text())
        if platform == "gradescope":
            assert result["score"] == sum(test["score"] for test in result["tests"]) == (score or 0), result
        else:
            assert result["gradable"] == (score is not None), result
            assert result.get("score") == (None if score is None else score / 100), result
        assert ("data:image/png;base64,iVBOR" in json.dumps(result)) == (name == "wrong_edges"), result
        assert seconds < most_seconds
        report.append(f"{name}: {result.get('score')}, in {seconds:.0f} s")
    print("\n".join(report))


if __name__ == "__main__":
    if sys.argv[1:2] not in (["gradescope"], ["prairielearn"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(dir="/var/tmp") as scratch:
        main(sys.argv[1], sys.argv[2:] or LIMITER, Path(scratch))
