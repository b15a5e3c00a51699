"""`python -m brownlib`."""

import sys

from brownlib.cli import main

sys.exit(main())
