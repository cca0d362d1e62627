"""`python -m coursework` is the `coursework` command."""

import sys

from .cli.command import main

if __name__ == "__main__":
    sys.exit(main())
