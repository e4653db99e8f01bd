"""Tests the edim command as a user runs it.

Usage: run.py PROGRAM [unittest's options, such as -k part_of_a_name]
"""

import os
import sys
import unittest

sys.dont_write_bytecode = True
os.environ["EDIM"] = os.path.abspath(sys.argv[1])
unittest.main(None, argv=[sys.argv[0], "discover", "-s", os.path.dirname(__file__), *sys.argv[2:]])
