import itertools
import os
from pathlib import Path

import pytest

os.environ.setdefault("MPLBACKEND", "agg")
# Many tests start Python again. Where bytecode is not kept, each would compile NumPy, Dask and the rest anew.
if os.environ.pop("PYTHONDONTWRITEBYTECODE", None):
    os.environ.setdefault("PYTHONPYCACHEPREFIX", str(Path(__file__).parents[1] / "build" / "bytecode"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where everything that the tests use has been installed, a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("DIAMETRAL_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped, though DIAMETRAL_NO_SKIPS is set: {report.longrepr}"
    return report


@pytest.fixture
def stuttering_engine(monkeypatch):
    """Every other call of the SAT engine ends unfinished, as one that runs out of its slice does."""
    from diametral.search.diverse.engine import Engine

    attempt, calls = Engine.attempt, itertools.count()
    monkeypatch.setattr(Engine, "attempt", lambda *given: attempt(*given) if next(calls) % 2 else None)


@pytest.fixture(autouse=True)
def little_effort(request, monkeypatch):
    """Most of what is tested must hold however poorly a figure is annealed. Tests of its looks say so."""
    if request.node.get_closest_marker("looks"):
        return
    from diametral.drawing.flow import reinsertion
    from diametral.drawing.layout import crowded, effort

    monkeypatch.setattr(effort.Effort, "work", lambda self, order: 1e7)
    monkeypatch.setattr(
        crowded, "CROWDED_SCHEDULE", crowded.CrowdedSchedule(most=3e7, rounds=10, fewest_rounds=10, untangling=0.02)
    )
    monkeypatch.setattr(reinsertion, "FLOW_SCHEDULE", reinsertion.FlowSchedule(most=1e7, stages=10))
