"""Results and notes, and a live line on a terminal."""

import re
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from diametral._progress import reported_to

_REDRAW_SECONDS = 0.08  # The line of progress changes no more often than this, so that it can be read.


def harmless(text: str) -> str:
    """Users' names must not steer the terminal."""
    return re.sub("[\0-\x08\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


def note(text: str) -> None:
    click.echo(harmless(text), err=True)


def say(text: object) -> None:
    click.echo(harmless(str(text)))


@contextmanager
def live_line() -> Iterator[Callable[[str], None]]:
    """A function that shows its text in place of the last. An empty text clears the line, and so does the end.

    Long steps that report their progress meanwhile are shown too.
    """
    shown = 0.0

    def show(text: str) -> None:
        nonlocal shown
        if sys.stderr.isatty() and (not text or time.monotonic() - shown >= _REDRAW_SECONDS):
            shown = time.monotonic()
            click.echo(f"\r{text[: shutil.get_terminal_size().columns - 1]}\x1b[K", err=True, nl=False)

    try:
        with reported_to(show):
            yield show
    finally:
        if shown:
            click.echo("\r\x1b[K", err=True, nl=False)
