"""Runs the bundled command, as `lindisc` or `python -m lindisc`."""

import os
import subprocess
import sys

from ._process import command_path


def main() -> None:
    words = [command_path(), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(words[0], words)
    sys.exit(subprocess.call(words))


if __name__ == "__main__":
    main()
