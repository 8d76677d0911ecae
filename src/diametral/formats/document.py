"""A text that does not announce its format, with what several readers ask about it."""

import unicodedata
from functools import cached_property

from diametral.formats.tables import delimited

_SAMPLE_SIZE = 1 << 17  # Characters: enough to show a text's separator and habits.


class Document:
    def __init__(self, text: str, suffix: str) -> None:
        self.text = delimited.without_rules(unicodedata.normalize("NFC", text))
        self.suffix = suffix
        # PyHasse ends its tables with a line of '=', and their first column always holds the names.
        self.text, self.has_trailer = delimited.cut_trailer(self.text)

    @cached_property
    def sample(self) -> str:
        """The first lines."""
        if len(self.text) <= _SAMPLE_SIZE:
            return self.text
        return self.text[:_SAMPLE_SIZE].rpartition("\n")[0] or self.text[:_SAMPLE_SIZE]

    @cached_property
    def shape(self) -> delimited.Shape:
        return delimited.shape_of(self.sample)

    @property
    def is_delimited(self) -> bool:
        """Whether it is a table with a separator. The reader of lines leaves it alone, so no cell is cut again."""
        return self.shape.separator != " " and self.shape.is_table
