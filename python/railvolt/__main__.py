"""The `railvolt` command, which is also `python -m railvolt`."""

import sys

from . import _native


def main() -> int:
    """Does what the arguments ask, and gives the exit status."""
    return _native.command(["railvolt", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
