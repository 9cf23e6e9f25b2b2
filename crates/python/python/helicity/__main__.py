"""The `helicity` command."""

import sys

from helicity import _native


def main() -> int:
    """Run the command line, and return its exit status."""
    return _native.main(["helicity", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
