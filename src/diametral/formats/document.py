"""A text that does not announce its format, with what several readers ask about it."""

import re
import unicodedata
from functools import cached_property
from itertools import islice

from diametral.formats.separators import Shape, shape_of

_SAMPLE_SIZE = 1 << 17  # Characters: enough to show a text's separator and habits.
_RULE = re.compile(r'\n *(?:={3,}|"={3,}"(?=[\t;,]))[ \t;,|"]*(?=\n|\Z)')


class Document:
    def __init__(self, text: str, suffix: str) -> None:
        self.text = _without_rules(unicodedata.normalize("NFC", text))
        self.suffix = suffix
        # PyHasse ends its tables with a line of '=', and their first column always holds the names.
        self.text, self.has_trailer = _cut_trailer(self.text)

    @cached_property
    def sample(self) -> str:
        """The first lines. They are whole, since half a line has brackets and quotation marks that never close."""
        end = self.text.find("\n", _SAMPLE_SIZE)
        return self.text if end < 0 else self.text[:end]

    @cached_property
    def shape(self) -> Shape:
        return shape_of(self.sample)

    @property
    def is_delimited(self) -> bool:
        """Whether it is a table with a separator. The reader of lines leaves it alone, so no cell is cut again."""
        return self.shape.separator != " " and self.shape.is_table


def _cut_trailer(text: str) -> tuple[str, bool]:
    """The text without the free text after a line of '=', unless that only underlines a title; and if there was any."""
    for rule in _RULE.finditer(text) if "===" in text else ():
        if len(list(islice(re.compile(r"\S.*").finditer(text, 0, rule.start()), 2))) > 1:
            return text[: rule.start() + 1], True
    return (re.sub(r"(?m)^ *+={3,}+ *+$", "", text) if "===" in text else text), False


def _without_rules(text: str) -> str:
    """Blank out Excel's line `sep=;`, and the rules of Markdown tables."""
    if announced := re.match(r'(\s*)"?sep=."?(?=\n)', text):
        text = announced[1] + text[announced.end() :]
    return re.sub(r"(?m)^[|+: ]*+---[-|+: ]*+$", "", text) if "---" in text else text
