"""`python -m lps` is the `lps` command."""

import sys

from .cli.main import main

sys.exit(main())
