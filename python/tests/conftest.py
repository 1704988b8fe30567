"""The long tier, and fixtures that several files use."""

import subprocess
import sys
import textwrap

import pytest


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="also run the tests that need Sage")


def pytest_configure(config):
    config.addinivalue_line("markers", "sage: needs Sage, and so runs only with --long")


def pytest_runtest_setup(item):
    # With --long a missing Sage is a failure, so that the comparison cannot lapse unseen.
    if item.get_closest_marker("sage") and not item.config.getoption("--long"):
        pytest.skip("needs Sage: run scripts/test-python --long")


@pytest.fixture
def run_python():
    """Return a function that runs a program in a new interpreter, and returns its output."""

    def run(*parts):
        program = "\n".join(map(textwrap.dedent, parts))
        command = [sys.executable, "-c", program]
        finished = subprocess.run(command, capture_output=True, text=True, timeout=120)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout.strip()

    return run
