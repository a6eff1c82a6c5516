"""The sfccheck command that the wheel holds."""

import os
import subprocess
import sys
from pathlib import Path

BINARIES = Path(__file__).parent / "bin"
COMMAND = BINARIES / ("sfccheck.exe" if os.name == "nt" else "sfccheck")


def main() -> None:
    if os.name == "nt":  # where exec does not wait for the program
        sys.exit(subprocess.call([COMMAND, *sys.argv[1:]]))
    os.execv(COMMAND, ["sfccheck", *sys.argv[1:]])
