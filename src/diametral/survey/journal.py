"""The output file, which is all the state that a survey has.

Lines are appended in input order, and the first also holds the options and the input's fingerprint. So a killed survey
leaves some whole lines and perhaps a part of one, and resuming checks the whole ones against the input.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats.json_values import loads
from diametral.search.result import FORMAT
from diametral.survey.items import Item
from diametral.survey.tally import Tally

SURVEY_VERSION = 1
_OPENING = f'{{"format": "{FORMAT}", "version": '.encode()


def head(options: dict[str, Any], fingerprint: str | None) -> dict[str, Any]:
    return {"survey": {"version": SURVEY_VERSION, "options": options, "input_sha256": fingerprint}}


@contextmanager
def opened(path: str) -> Iterator[IO[bytes]]:
    try:
        with open(path, "a+b") as file:
            if sys.platform != "win32":
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield file
    except BlockingIOError:
        raise DiametralError(f"another survey is writing {path}") from None
    except OSError as error:
        raise DiametralError(f"cannot write {path}: {error.strerror or error}") from None


def resume(file: IO[bytes], items: Iterator[Item], expected: dict[str, Any]) -> Tally:
    """Take from `items` those that the file has, and cut off a last line that is not whole."""

    def refusal(reason: str) -> DiametralError:
        return DiametralError(
            f"cannot resume {file.name}: {reason}. It is unchanged; choose another output, or delete it"
        )

    tally, end = Tally(), 0
    file.seek(0)
    for index, line in enumerate(file):
        if not line.endswith(b"\n") and (index or _OPENING.startswith(line) or _is_cut_short(line)):
            break
        try:
            record = loads(line.decode())
            if index == 0 and (reason := _difference(record["survey"], expected["survey"])):
                raise refusal(reason)
            item = next(items, None)
            if item is None or record["index"] != index or record.get(item.key) != item.name:
                raise refusal(f"line {index + 1} is about another order than the input has there")
            tally.add(record)
        except DiametralError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise refusal(f"line {index + 1} is not a line of a survey") from None
        end += len(line)
    file.truncate(end)
    return tally


def _is_cut_short(line: bytes) -> bool:
    """Whether this is the start of a survey's first line, and not some saved result."""
    rest = line.removeprefix(_OPENING).lstrip(b"0123456789")
    return line.startswith(_OPENING) and b', "index": 0'.startswith(rest[:12])


def _difference(stored: dict[str, Any], wanted: dict[str, Any]) -> str:
    if stored["version"] > SURVEY_VERSION:
        return "a later release of diametral wrote it"
    for key in sorted(stored["options"].keys() | wanted["options"].keys()):
        if (then := stored["options"].get(key)) != (now := wanted["options"].get(key)):
            return f"it was made with --{key.replace('_', '-')} {quoted(then)}, not {quoted(now)}"
    if None not in (fingerprints := {stored["input_sha256"], wanted["input_sha256"]}) and len(fingerprints) > 1:
        return "it was made from other input"
    return ""
