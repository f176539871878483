"""`python -m exactlp` is the `exactlp` command."""

import sys

from exactlp.cli import main

if __name__ == "__main__":
    sys.exit(main())
