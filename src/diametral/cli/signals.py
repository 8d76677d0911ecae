"""A job that is told to end, or loses its terminal, does as it would on Ctrl-C: it keeps what it has found."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

# Signals that come within so many seconds count as one. `timeout` sends two, and so does a closing terminal; the second
# would break off the saving that the first has begun.
_SECONDS_OF_ONE_REQUEST = 1.0
_KILLED = 128  # A shell adds the number of a signal to this, for the status of a job that it has ended.


@dataclass
class Request:
    """The last signal that asked the command to end, and when it came."""

    number: int = signal.SIGINT
    moment: float | None = None

    @property
    def status(self) -> int:
        return _KILLED + self.number

    def hear(self, number: int, frame: object) -> None:
        if self.moment is None or time.monotonic() - self.moment > _SECONDS_OF_ONE_REQUEST:
            self.number, self.moment = number, time.monotonic()
            raise KeyboardInterrupt


@contextmanager
def as_ctrl_c() -> Iterator[Request]:
    """A signal that is ignored, as under `nohup`, stays so. Only the main thread can have signals."""
    request, heeded = Request(), []
    if threading.current_thread() is threading.main_thread():
        numbers = (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name))
        heeded = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in heeded:
        signal.signal(number, request.hear)
    try:
        yield request
    finally:
        for number in heeded:
            signal.signal(number, signal.SIG_DFL)
