"""From a path or a stream to bytes, and from bytes to text. All readers get their text from here."""

import io
import math
import os
import re
import sys
from collections.abc import Iterator
from typing import IO

import numpy as np

from diametral._files import PathLike
from diametral._limits import check, limit
from diametral._progress import report
from diametral.errors import DiametralError
from diametral.formats.options import Options

Source = PathLike | IO[bytes] | IO[str]

_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]
_FOREIGN_WORDS = re.compile(r"(?s)[^\0-\x7f]{4}.*?[\0-\x7f][^\0-\x7f]{4}")  # No Western language has two such.
_FENCED = re.compile(r"(\s*)```\w*[ \t]*\n((?s:.*)\n)```\s*")  # Pasted from Markdown.
_CHUNK = 1 << 20  # Bytes or characters that are taken at once, between two looks at the limit or reports of progress.


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fspath(source)
    return str(getattr(source, "name", "the input"))


def read_bytes(source: Source) -> bytes:
    try:
        if source == "-":
            return read_bytes(sys.stdin.buffer)
        if isinstance(source, str | os.PathLike):
            check("bytes", os.path.getsize(source), "the file")
            with open(source, "rb") as file:
                return read_bytes(file)
        data = io.BytesIO()
        while data.tell() <= limit("bytes") and (chunk := source.read(_CHUNK)):
            data.write(chunk.encode() if isinstance(chunk, str) else chunk)
    except OSError as error:
        raise DiametralError(f"cannot be read: {error.strerror}") from None
    except UnicodeError as error:
        raise DiametralError(f"cannot be decoded ({error}); open it in binary mode") from None
    check("bytes", data.tell(), "the input", exact=False)
    return data.getvalue()


def decode(data: bytes, options: Options) -> str:
    """Text with '\\n' as its only line end."""
    text = _text_of(data, options).lstrip("\ufeff").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fenced := _FENCED.fullmatch(text):
        text = f"{fenced[1]}\n{fenced[2]}"
    if (nul := text.find("\0")) >= 0:
        hint = f"if it is UTF-16, add {options.say(encoding='utf-16-le')}"
        raise DiametralError(f"line {line_at(text, nul)} has a NUL character, so this is not a text file; {hint}")
    return text


def _text_of(data: bytes, options: Options) -> str:
    from charset_normalizer import from_bytes

    if options.encoding:
        try:
            return data.decode(options.encoding)
        except (LookupError, UnicodeError) as error:
            raise DiametralError(f"not text in the encoding {options.encoding!r}: {error}") from None
    # The library's test for gibberish is made for prose. It takes a table of ✓ for Windows-1252, so it sees one byte.
    found = from_bytes(data, steps=1, chunk_size=1, threshold=math.inf, cp_isolation=_ENCODINGS).best()
    if found is None or (found.encoding == "cp1252" and _FOREIGN_WORDS.search(str(found))):
        raise DiametralError(f"not text in Unicode or Windows-1252; name the encoding with {options.say('encoding')}")
    if found.encoding == "cp1252":
        options.notes.append("decoded as Windows-1252")
    return str(found)


def without_skipped(text: str, options: Options) -> str:
    """Skipped lines are left empty, so that the numbers of the others hold."""
    if not any(spans := options.skipped_lines()):
        return text
    lines = text.split("\n")
    for span in spans:
        place = slice(max(span.start, 1) - 1, span.stop - 1)
        lines[place] = [""] * len(lines[place])
    return "\n".join(lines)


def pieces_of(text: str, first_line: int = 1) -> Iterator[str]:
    """Whole lines, many at a time. So Ctrl-C is heard, and a reader that stops early has not paid for the rest."""
    start = 0
    for _ in range(first_line - 1):
        start = text.index("\n", start) + 1
    while (end := text.find("\n", start + _CHUNK)) >= 0:
        yield text[start:end]
        start = end + 1
        report("reading", start / len(text))
    yield text[start:]


def lines_of(text: str) -> Iterator[str]:
    for piece in pieces_of(text):
        yield from piece.split("\n")


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def check_brackets(text: str) -> None:
    """Hold JSON or Python text to the limit on nesting, before a recursive parser sees it."""
    bare = re.sub(r""""(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?|[^][(){}"']+""", "", text)
    opening = np.isin(np.frombuffer(bare.encode(), np.uint8), list(b"[({"))
    check("nesting", int(np.cumsum(opening.view(np.int8) * 2 - 1, dtype=np.int32).max(initial=0)), "the file")
