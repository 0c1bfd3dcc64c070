"""offline.py MODULE [PROGRAM...]: runs a module's tests with no network but loopback, where the system allows that.

Exits with 77 if one of the programs is missing.
"""

import fcntl
import os
import shutil
import socket
import struct
import subprocess
import sys
import unittest

from book.command import find_vk_xml
from lib.scripting.project import ToolError

INSIDE = "STEPS_IN_NAMESPACE"


def enter_namespace() -> None:
    """Starts this script again, or returns if it cannot."""
    as_user = [] if os.geteuid() == 0 else ["--map-current-user", "--keep-caps"]
    unshare = ["unshare", "--net", *as_user]
    if shutil.which("unshare") and subprocess.run([*unshare, "true"], capture_output=True).returncode == 0:
        os.execvpe("unshare", [*unshare, sys.executable, "-B", *sys.argv], os.environ | {INSIDE: "1"})


def start_loopback() -> None:
    set_flags, up = 0x8914, 1  # SIOCSIFFLAGS and IFF_UP
    with socket.socket() as handle:
        fcntl.ioctl(handle, set_flags, struct.pack("16sH22x", b"lo", up))


def main(module: str, *programs: str) -> int:
    try:
        find_vk_xml()
        if missing := [program for program in programs if not shutil.which(program)]:
            raise ToolError(f"it needs {' and '.join(missing)}. Run ./vksteps setup --full.")
    except ToolError as error:
        print(f"skipped: {error}")
        return 77
    if INSIDE in os.environ:
        start_loopback()
        print("The network is off. Interfaces:", *(name for _, name in socket.if_nameindex()), flush=True)
    else:
        enter_namespace()
        print("The network stays on, since this system gives no namespace.", flush=True)
    result = unittest.main(module, argv=sys.argv[:1], exit=False).result
    return 0 if result.testsRun and result.wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
