"""From a path or a stream to bytes, and from bytes to text. All readers get their text from here."""

import codecs
import io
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

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(  # By XML, or by DOT.
    rb"""<\?xml[^>]*encoding=["']((?!(?i:utf))[\w-]+)"""
    rb"""|(?s:.*?)\bcharset\s*=\s*"?((?i:latin-?1|l1|iso[-_]?8859-1|big-?5))\b"""
)
_FENCED = re.compile(r"(\s*)```\w*[ \t]*\n((?s:.*)\n)```\s*")  # Pasted from Markdown.
_CHUNK = 1 << 20  # Bytes or characters that are taken at once, between two looks at the limit or reports of progress.
_SNIFFED_BYTES = 4096  # Bytes whose zeros are counted, to know UTF-16 without its mark. Each ASCII character has one.
_BYTES_PER_ZERO = 8  # In UTF-16, more than one in so many bytes is zero, even if many characters are not ASCII.
# In UTF-16, the zeros at even places outnumber those at odd ones by this factor, or the reverse. Binary files have them
# anywhere.
_ZEROS_PER_STRAY = 4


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


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SNIFFED_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if _BYTES_PER_ZERO * max(even, odd) > len(sample) and _ZEROS_PER_STRAY * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(data: bytes, options: Options) -> str:
    """Text with '\\n' as its only line end. Skipped lines are left empty, so that line numbers hold."""
    encoding = options.encoding or _marked_encoding(data)
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeError:
            if encoding:
                raise
            declared = _DECLARED.match(data)
            # Western text has its accents one or two at a time, and they seldom happen to spell UTF-8.
            if not declared and re.search(rb"[\x80-\xff]{4}|[\xc2-\xc5][\x80-\x9f\xa1-\xbf]|\xe2\x80", data):
                encoding = "UTF-8 or Windows-1252"
                raise
            encoding = (declared[1] or declared[2]).decode().replace("ig-5", "ig5") if declared else "Windows-1252"
            text = data.decode(encoding)
            options.notes.append(f"decoded as {encoding}; --encoding chooses another")
    except LookupError:
        raise DiametralError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        place = f" at byte {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        raise DiametralError(f"not text in {encoding}{place}; name the encoding with --encoding") from None
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fenced := _FENCED.fullmatch(text):
        text = f"{fenced[1]}\n{fenced[2]}"
    if (nul := text.find("\0")) >= 0:
        raise DiametralError(f"line {line_at(text, nul)} has a NUL character, so this is not a text file")
    return "\n" * options.skip + "".join(text.split("\n", options.skip)[options.skip :])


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
