"""Tests that need a GAP process of their own.

Usage: [ONLY=part_of_a_name] run.py GAP-COMMAND...

The command must end by executing GAP, so that the two are one process.
"""

import os
import sys
import unittest

sys.dont_write_bytecode = True

if __name__ == "__main__":
    only = os.environ.get("ONLY", "test")
    argv = [sys.argv[0], "discover", "-s", os.path.dirname(__file__), "-v", "-k", only]
    result = unittest.main(None, argv=argv, exit=False).result
    failed, skipped = len(result.failures + result.errors), len(result.skipped)
    print(
        f"{max(0, result.testsRun - failed - skipped)} passed, {failed} failed, {skipped} skipped"
    )
    sys.exit(not result.wasSuccessful())
