"""Runs the tests that run.sh names, inside FreeCAD, and ends the process with their verdict."""
import os
import sys
import unittest
from pathlib import Path

import FreeCAD


def run_tests() -> None:
    passed = False
    try:
        sys.path.insert(0, os.environ["CUBICA_TESTS"])
        suite = unittest.defaultTestLoader.loadTestsFromName(os.environ["CUBICA_TEST_MODULE"])
        # The window takes sys.stderr for its report view.
        with open(2, "w", buffering=1, closefd=False) as stream:
            result = unittest.TextTestRunner(stream, verbosity=2).run(suite)
        passed = result.wasSuccessful() and result.testsRun > 0
        if passed:
            Path(os.environ["FREECAD_USER_HOME"], "passed").touch()
    finally:
        os._exit(0 if passed else 1)


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, run_tests)
else:
    run_tests()
