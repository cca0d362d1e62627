"""`python -m coursework` is the `coursework` command."""

import sys

from teaching.cli import main

if __name__ == "__main__":
    sys.exit(main())
