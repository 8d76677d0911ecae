"""`read`: from any input to an order."""

import os
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import get_args

from diametral._text import quoted
from diametral.errors import DiametralError
from diametral.formats import family
from diametral.formats.options import Format, Options
from diametral.formats.orders import Reading, shown
from diametral.formats.source import Source, decode, read_bytes, source_name
from diametral.order.poset import Poset
from diametral.order.scales import Scales


def read(
    source: Source,
    *,
    format: Format | None = None,
    dual: bool = False,
    merge_cycles: bool = False,
    columns: Sequence[str | int] = (),
    lower_is_better: Sequence[str | int] = (),
    sheet: str | int | None = None,
    index: int | None = None,
    header: bool | None = None,
    row_names: bool | None = None,
    skip: int = 0,
    decimal: str | None = None,
    encoding: str | None = None,
    names: str | int | None = None,
    na: bool | None = None,
    keep_hidden: bool = False,
    as_written: bool = False,
    predecessors: str | int | Sequence[str | int] = (),
    successors: str | int | Sequence[str | int] = (),
    scale: Scales = (),
    min_support: int | float | str | None = None,
    aoc: bool = False,
    above: Hashable | None = None,
    below: Hashable | None = None,
    color_by: str | int | None = None,
) -> Poset:
    """The order in a file, an open stream, `"-"` (standard input) or a family such as `"boolean:4"`.

    The format is recognised by content. A context gives its concept lattice. The keywords are the command's options
    of the same names (`docs/formats.md`); columns and sheets are named, or numbered from 1. Bad or ambiguous input
    raises `DiametralError`.

    >>> import io
    >>> read(io.StringIO("a < b < c")).covers
    (('a', 'b'), ('b', 'c'))
    """
    options = Options(
        format=format, dual=dual, merge_cycles=merge_cycles, columns=columns, lower_is_better=lower_is_better,
        sheet=sheet, index=index, header=header, row_names=row_names, skip=skip, decimal=decimal, encoding=encoding,
        names=names, na=na, keep_hidden=keep_hidden, as_written=as_written, scale=scale, min_support=min_support,
        aoc=aoc, above=above, below=below, predecessors=_several(predecessors), successors=_several(successors),
        color_by=color_by,
    )  # fmt: skip
    return load(source, options).order


def _several(keys: str | int | Sequence[str | int]) -> Sequence[str | int]:
    return (keys,) if isinstance(keys, str | int) else keys


@contextmanager
def naming(source: Source) -> Iterator[None]:
    """Put the input's name before the message of any error of ours."""
    try:
        yield
    except DiametralError as error:
        error.args = (f"{source_name(source)}: {error}",)
        raise
    except RecursionError:  # Only under a raised limit on nesting.
        raise DiametralError(f"{source_name(source)}: it is nested too deeply for Python to parse") from None


def is_family(source: Source) -> bool:
    return isinstance(source, str) and source.partition(":")[0] in family.FORMS and not os.path.isfile(source)


def load(source: Source, options: Options) -> Reading:
    with naming(source):
        if options.format not in (None, *get_args(Format)):
            raise DiametralError(f"unknown format {quoted(options.format)}; choose from {', '.join(get_args(Format))}")
        if is_family(source):
            options.refuse_columns("a family")
            reading = family.read(str(source))
        elif isinstance(source, str) and ":" in source and os.sep not in source and not os.path.exists(source):
            raise DiametralError(f"no such file or family; the families are {', '.join(family.FORMS.values())}")
        else:
            reading = _from_file(source, options)
        if options.color_by is not None and reading.order._marks.legend is None:
            raise DiametralError("--color-by is for a table with a row for each element or object, and this is none")
        return shown(reading, options)


def _from_file(source: Source, options: Options) -> Reading:
    from diametral.formats.detection import read_text
    from diametral.formats.tables import reader

    data = read_bytes(source)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise DiametralError("this is an old or encrypted Office file; save it as .xlsx or .csv")
    if data.startswith(b"PK\x03\x04"):
        return reader.read_workbook(data, options)
    if options.sheet is not None:
        raise DiametralError("--sheet is for spreadsheets, and this is none")
    text = decode(data, options)
    del data  # A large file should not be held twice.
    if not text or text.isspace():
        raise DiametralError("it is empty")
    return read_text(text, _suffix(source_name(source)), options)


def _suffix(path: str) -> str:
    """Make's files are known by their whole names."""
    name = os.path.basename(path).lower()
    return ".mk" if name in ("makefile", "gnumakefile", ".depend", "depend") else os.path.splitext(name)[1]
