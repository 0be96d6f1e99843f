"""`python -m ishigaki` is the `ishigaki` command."""

import sys

from .engine.cli.main import program

if __name__ == "__main__":
    sys.exit(program())
