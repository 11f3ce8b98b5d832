"""The command `lockstep`, which the package carries."""

import os
import signal
import sys

from ._programs import COMMAND


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and so would the command.
    os.execv(COMMAND, ["lockstep", *sys.argv[1:]])


if __name__ == "__main__":
    main()
