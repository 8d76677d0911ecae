"""Which reader gets a text.

Some formats announce themselves by their opening, and then their reader alone reads the text or says what is wrong.
So it is with YAML and TOML that have records, and with notations whose lines no other has.
Any other text is shown to all the remaining readers, and `decide` counts their claims. None is a catch-all.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from diametral._text import quoted
from diametral.errors import CycleError, DiametralError, LimitError
from diametral.formats.claims.asking import Claim, decide
from diametral.formats.claims.found_orders import Reading
from diametral.formats.contexts import burmeister, conexp, fimi, java_lattices
from diametral.formats.detection import foreign, json_shapes, yaml_and_toml
from diametral.formats.make import database
from diametral.formats.make import reader as makefiles
from diametral.formats.options import Format, Options
from diametral.formats.relations import (
    airflow,
    bracket_reader,
    digraph6,
    divisibility,
    dot,
    gml,
    graphml,
    lisp,
    mermaid,
    name_lists,
    obo,
    pajek,
    sets,
    tree_lines,
    trees,
    tsort,
)
from diametral.formats.rows import printed_matrices
from diametral.formats.rows.lines import OWN_OPENING
from diametral.formats.tables import lines
from diametral.formats.tables import reader as tables
from diametral.formats.text.document import Document


class Announced(NamedTuple):
    """A format that is known by its opening. Its suffixes count only where no opening is found."""

    opening: str
    read: Callable[[str, Options], Reading]
    suffixes: tuple[str, ...] = ()


_ANNOUNCED: dict[Format, Announced] = {
    "cex": Announced(conexp.OPENING, conexp.read, (".cex",)),
    "graphml": Announced(graphml.OPENING, graphml.read, (".graphml",)),
    "json": Announced(json_shapes.OPENING, json_shapes.read, (".json",)),
    "sage": Announced(bracket_reader.LIST_OPENING, bracket_reader.read_list),
    "dot": Announced(dot.OPENING, dot.read, (".dot", ".gv")),
    "dagitty": Announced(dot.DAGITTY_OPENING, partial(dot.read, dagitty=True), (".dagitty",)),
    "gml": Announced(gml.OPENING, gml.read, (".gml",)),
    "mermaid": Announced(mermaid.OPENING, mermaid.read, (".mmd",)),
    "pajek": Announced(pajek.OPENING, pajek.read),
    "obo": Announced(obo.OPENING, obo.read, (".obo",)),
    "cxt": Announced(burmeister.OPENING, burmeister.read, (".cxt",)),
    "conexp-clj": Announced(lisp.CONTEXT_OPENING, lisp.read_context),
    "java-lattices": Announced(java_lattices.OPENING, java_lattices.read),
    "digraph6": Announced(digraph6.OPENING, digraph6.read, (".d6",)),
    "lat": Announced(lisp.LATDRAW_OPENING, lisp.read_latdraw, (".lat",)),
}

_BY_HABIT: dict[Format, Callable[[str, Options], Reading]] = {
    "tree": trees.read,
    "folders": trees.read,
    "airflow": airflow.read,
    "list": name_lists.read,
}

# The other readers, each with the values of --format that it answers to. A question lists them in this order.
_CLAIMING: dict[Callable[[Document, Options], Iterator[Claim]], tuple[Format | None, ...]] = {
    fimi.claims: (None, "fimi"),
    tables.text_claims: (None, *tables.FORMATS),
    lines.adjacency_claims: (None, "adjacency", "incidence"),
    bracket_reader.claims: (None, "edges", "relations", "adjacency", "sets"),
    lines.edge_claims: (None, "edges", "relations", "adjacency", "incidence"),
    sets.claims: (None, "sets"),
    tsort.claims: (None, "tsort"),
    divisibility.claims: ("divisibility",),
}
_MOST_TITLE_LINES = 3  # Lines that may stand before a format's opening. Further down, it may be only a quotation.
_GRAPH_IN_MARKDOWN = re.compile(r"(?ms)^ *```[ {]*(?:mermaid|dot|graphviz)\b[^\n]*\n(.*?)^ *```")


def read_text(text: str, suffix: str, folder: str | None, options: Options) -> Reading:
    """`folder` is the one in which the file lies. Only a makefile's meaning depends on it."""
    if options.format in (None, "make") and database.is_database(text):
        return _read_announced("make", makefiles.read_database, text, options)
    outcome = yaml_and_toml.read(text, suffix, options) if suffix not in makefiles.SUFFIXES or options.format else None
    if isinstance(outcome, Reading):
        return outcome
    if outcome and options.format:
        raise outcome
    try:
        return _read_other(text, suffix, folder, options)
    except DiametralError as error:
        raise (outcome if outcome and not isinstance(error, CycleError | LimitError) else error) from None


def _read_other(text: str, suffix: str, folder: str | None, options: Options) -> Reading:
    if "```" in text and (blocks := list(_GRAPH_IN_MARKDOWN.finditer(text))):
        block = options.choose(blocks, "graph")
        text, options = "\n" * text.count("\n", 0, block.start(1)) + block[1], replace(options, index=None)
    if rows := printed_matrices.rows_of(text, options):
        return tables.read_matrix(rows, options)
    found, text = _announced(text, options)
    if found is None and (options.format == "make" or (not options.format and makefiles.is_rules(text, suffix))):
        return _read_announced("make", partial(makefiles.read, suffix=suffix, folder=folder), text, options)
    if found is None and options.format is None:
        foreign.refuse(text, suffix)
        found = next((name for name, reader in _ANNOUNCED.items() if suffix in reader.suffixes), None)
    if found:
        return _read_announced(found, _ANNOUNCED[found].read, text, options)
    if found := _by_habit(text, suffix, options):
        options.choose([text], "order")
        return _read_announced(found, _BY_HABIT[found], unicodedata.normalize("NFC", text), options)
    return _read_claimed(text, suffix, options)


def _by_habit(text: str, suffix: str, options: Options) -> Format | None:
    """These have no opening, but lines that no other format has. Programs and settings are indented too, though."""
    if options.format or options.column_flags or text.startswith(OWN_OPENING):
        return options.format if options.format in _BY_HABIT else None
    is_outline = foreign.may_be_an_outline(suffix) and tree_lines.is_outline(text)
    if is_outline or tree_lines.is_drawn(text) or trees.is_from_tree(text):
        return "tree"
    return "airflow" if airflow.is_shifts(text) else "list" if name_lists.is_test_ids(text) else None


def _read_claimed(text: str, suffix: str, options: Options) -> Reading:
    if options.format not in (None, *tables.FORMATS):
        options.refuse_columns(f"in the format {options.format}")
    if suffix == ".fimi" and not options.format:
        options = replace(options, format="fimi")
    options.choose([text], "order")
    document = Document(text, suffix, options)
    readers = [reader for reader, formats in _CLAIMING.items() if options.format in formats]
    if options.column_flags:
        readers = [tables.text_claims]
    claim, reading = decide((partial(reader, document) for reader in readers), options)
    if document.has_trailer:
        options.notes.append("skipped the text after the line of '='")
    if not (options.format or options.column_flags):
        foreign.check(document, claim, reading)
    return reading


def _read_announced(name: Format, read: Callable[[str, Options], Reading], text: str, options: Options) -> Reading:
    """Options on how tables are spelled may be meant for other files of a batch, so they only get a note."""
    # The keys of JSON records can list neighbours, as columns do.
    (replace(options, predecessors=(), successors=()) if name == "json" else options).refuse_columns(
        f"in the format {name}"
    )
    options.notes += [f"{flag} has no meaning here" for flag in options.given("header", "row_names", "na", "decimal")]
    return read(text, options)


def _announced(text: str, options: Options) -> tuple[Format | None, str]:
    """The format that the text opens with, or was said to have; and the text with any title blanked out."""
    if options.format is None and text.startswith(OWN_OPENING):
        return None, text
    candidates = [name for name in _ANNOUNCED if options.format in (None, name)]
    for skipped, line in zip(range(_MOST_TITLE_LINES + 1), re.finditer(r"\S.*", text), strict=False):
        for name in candidates:
            opens = re.compile(_ANNOUNCED[name].opening).match(text, line.start())
            if opens and (not skipped or _may_follow_title(name, text)):
                if title := text[: line.start()].strip():
                    options.notes.append(f"skipped the title {quoted(title)}")
                return name, "\n" * text.count("\n", 0, line.start()) + text[line.start() :]
        if line[0][0] in '[{("<':
            break
    return (options.format if options.format in _ANNOUNCED else None), text


def _may_follow_title(name: Format, text: str) -> bool:
    """A later line of an edge list may look like some openings, so those must show more."""
    if name == "cxt":
        return bool(re.fullmatch("[.Xx]+", text.rstrip().rpartition("\n")[2].strip()))
    if name == "mermaid":
        return bool(re.search(r"-->|==>|\.->|(?:graph|chart) [A-Z]{2}\b", text))
    return name != "digraph6"
