"""Standard streams that may be closed, or lose their reader. Neither may change what a command does or returns."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, TextIO


class _Forgiving:
    """A stream that takes one kind of error to mean that nobody listens, and from then on drops what it gets."""

    def __init__(self, stream: TextIO, forgiven: type[OSError]) -> None:
        self._stream, self._forgiven = stream, forgiven
        self.is_unheard = False

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        if text == "":  # Click probes a stream with this, and would swallow its error.
            return 0
        with self.forgiving():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self.forgiving():
            self._stream.flush()

    @contextmanager
    def forgiving(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Whatever the error, what is left in the buffer must not fail again when Python ends.
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            self.is_unheard = True
            if not isinstance(error, self._forgiven):
                raise


def reader_is_gone() -> bool:
    """Whether a reader such as `head` has seen enough, so that an endless listing can end."""
    return isinstance(sys.stdout, _Forgiving) and sys.stdout.is_unheard


def write_bytes(content: bytes) -> None:
    """To standard output, whatever its encoding."""
    with sys.stdout.forgiving() if isinstance(sys.stdout, _Forgiving) else nullcontext():
        sys.stdout.buffer.write(content)
    sys.stdout.flush()


@contextmanager
def guarded() -> Iterator[None]:
    """A lost note is no failure, and nor is a reader that left. Results that a full disk cannot take are."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # Or the next file to be opened would get this stream's number.
            setattr(sys, name, stand_in := open(os.devnull, mode))  # noqa: SIM115
            os.set_inheritable(stand_in.fileno(), True)
    before = sys.stdout, sys.stderr
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Under PYTHONUNBUFFERED, Python passes over a write that was done only in part. A buffer tries the rest.
        if isinstance(sys.stdout.buffer, io.FileIO):
            sys.stdout = open(sys.stdout.fileno(), "w", encoding=sys.stdout.encoding, closefd=False)  # noqa: SIM115
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.stdout, sys.stderr = _Forgiving(sys.stdout, BrokenPipeError), _Forgiving(sys.stderr, OSError)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = before
