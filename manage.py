#!/usr/bin/env python
"""Django's commands, for a checkout."""

import sys

from weighpoint.cli import main

if __name__ == "__main__":
    sys.exit(main(["manage", *sys.argv[1:]]))
