"""Matplotlib has one set of settings for all threads. The user's must not change our figures, nor we the user's."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_GROUPS = (
    "agg",
    "axes",
    "figure",
    "font",
    "grid",
    "legend",
    "lines",
    "markers",
    "mathtext",
    "patch",
    "path",
    "pdf",
    "savefig",
    "scatter",
    "svg",
    "text",
    "xtick",
    "ytick",
)
_OURS = {
    "pdf.fonttype": 42,  # Such fonts keep text as text, and are what publishers ask for.
    "svg.fonttype": "none",  # Text stays text in SVG, so that it can be searched and edited.
    "svg.hashsalt": "diametral",  # Otherwise the ids in a file are random.
}

# Without it, one thread would take another's temporary settings for the user's, and restore those for good.
_lock = threading.RLock()


@contextmanager
def default_settings() -> Iterator[None]:
    """Only the settings that differ are changed, and only those are put back."""
    import matplotlib

    settings: Any = matplotlib.rcParams
    defaults: Any = matplotlib.rcParamsDefault
    with _lock:
        wanted = {key: defaults[key] for key in defaults if key.partition(".")[0] in _GROUPS} | _OURS
        users = {key: settings[key] for key in wanted if settings[key] != wanted[key]}
        try:
            settings.update({key: wanted[key] for key in users})
            yield
        finally:
            settings.update(users)
