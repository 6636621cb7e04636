#!/usr/bin/env python
"""The `takadai` command, for use in a checkout."""

import sys

from config.cli import main

if __name__ == "__main__":
    sys.exit(main())
