"""One name a line, and no relation: such as the tests of a suite, which should pass in any order."""

import re
from collections import Counter
from collections.abc import Iterator

from diametral._limits import check
from diametral._text import FEW_EXAMPLES, listed
from diametral.formats.claims.found_orders import Reading, relation
from diametral.formats.options import Options
from diametral.formats.text.source import lines_of

_SAMPLE_SIZE = 1 << 16  # Characters that are searched for a sign of test ids, before all lines are looked at.
# As pytest, cargo and go end their lists.
_TOTAL = re.compile(r"[0-9/]+ tests? collected\b.*|[0-9]+ tests?, [0-9]+ benchmarks?|(?:ok|\?) +\t\S+\t.*")
_WARNINGS = re.compile(r"(?ms)^=+ warnings summary =+$.*?^-- Docs: [^\n]*")  # pytest's, before its total.
_FROM_CARGO = re.compile(r"([\w:]+|\S+ - .*\(line [0-9]+\).*): (?:test|benchmark|bench)")
_SIGN = re.compile(r"::|: (?:test|bench)|\w ?\(|ok +\t|\.[a-z]+[:\[][0-9]")  # Without one, names are plain words.
_TEST_ID = re.compile(
    r"[\w./\\-]+(?:::[\w.]+)+(?:\[(?:(?!\]\W+[\w./\\-]+::).)*\])?"  # pytest's, with any parameters.
    r"|(?:test\w* |\w+)\(\w+(?:\.\w+)+\)"  # unittest's and JUnit's
    r"|[\w./-]+\.[a-z]+(?::[0-9]+|\[[0-9:]+\])"  # A file and a line, or RSpec's
    r"|(?:Test|Benchmark|Example|Fuzz)\w*"  # go's
)


def is_test_ids(text: str) -> bool:
    """Whether every line is one. `a: test` may be an adjacency list, so cargo's list must show more."""
    if not (_SIGN.search(text, 0, _SAMPLE_SIZE) and any(_names(text))):
        return False
    if all(_FROM_CARGO.fullmatch(line) for line in _names(text)):
        return "::" in text or bool(_TOTAL.search(text))
    return all(_TEST_ID.fullmatch(line) for line in _names(text))


def read(text: str, options: Options) -> Reading:
    names = list(_names(text))
    check("elements", len(set(names)), "the order")
    if all(map(_FROM_CARGO.fullmatch, names)):
        names = [line.rpartition(": ")[0] for line in names]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        options.notes.append(f"a name that comes again is one element: {listed(repeated, FEW_EXAMPLES)}")
    return relation("list of names", options, [], names, meaning="order")


def _names(text: str) -> Iterator[str]:
    lines = map(str.strip, lines_of(_WARNINGS.sub("", text)))
    return (line for line in lines if line and not (line.startswith("# ") or _TOTAL.fullmatch(line)))
