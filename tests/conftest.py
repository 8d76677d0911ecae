import os

import pytest

os.environ.setdefault("MPLBACKEND", "agg")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where everything that the tests use has been installed, a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("DIAMETRAL_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped, though DIAMETRAL_NO_SKIPS is set: {report.longrepr}"
    return report
