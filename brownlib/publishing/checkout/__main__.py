import sys

from brownlib.publishing.checkout import main

sys.exit(main())
