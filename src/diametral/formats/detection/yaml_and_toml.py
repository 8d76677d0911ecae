"""Whether a text is YAML or TOML that may hold records, and the reading of it."""

import re
import tomllib
import unicodedata
from dataclasses import replace
from typing import Any

from diametral.errors import DiametralError, LimitError
from diametral.formats.claims.found_orders import Reading
from diametral.formats.detection import json_shapes
from diametral.formats.options import Format, Options
from diametral.formats.records import yaml_values
from diametral.formats.records.reader import NoRecords
from diametral.formats.text.source import check_brackets

_SAMPLE_SIZE = 1 << 16  # Characters that decide whether a text is YAML or TOML, so that a large file costs no more.
_KEY = r"""(?:[^\s#:"'\[{-][^\n:]*|"[^"\n]*"|'[^'\n]*'):(?!\S)"""
_BETWEEN = r"[ \t]*(?:[&!]\S+ *)?(?:#.*)?\n(?:[ \t]*(?:#.*)?\n)*+"
# A key within a key or in an item of a list, or several documents. Flat YAML is read as adjacency lists.
_YAML = re.compile(
    rf"(?m)^(?:( *){_KEY}{_BETWEEN}\1 +{_KEY}| *- +(?:{_KEY}|\{{.*:)| *{_KEY} +(?:\[ *)?\{{.*: |[^:\n]*+:.*+\n++---$)"
)
_TOML = re.compile(
    r"""(?m)^ *\[\[?[\w .'"-]+\]\]?[ \t]*(?:#.*)?\n(?:\s*#.*)*+\s*[\w."'-]+ *=|^[\w.-]+ *= *(?:\[\s*)?\{ *\w+ *="""
)
_NAMED: dict[str, Format] = {".yml": "yaml", ".yaml": "yaml", ".toml": "toml"}


def read(text: str, suffix: str, options: Options) -> Reading | DiametralError | None:
    """The reading, if it has records. Else other readers may try, and an error is what to say if they fail too."""
    if (syntax := _syntax_of(text, suffix, options)) is None:
        return None
    is_named = syntax in (options.format, _NAMED.get(suffix))
    text = unicodedata.normalize("NFC", text)
    try:
        data, tags = yaml_values.parse(text) if syntax == "yaml" else (_toml(text), [])
    except LimitError:
        raise
    except DiametralError as error:
        return error if is_named else None
    try:
        reading = json_shapes.read_values(data, syntax.upper(), options, tags)
    except NoRecords as error:
        options.doubts.clear()
        return error if is_named or options.names_neighbours else None
    replace(options, predecessors=(), successors=()).refuse_columns(f"in the format {syntax}")
    return reading


def _syntax_of(text: str, suffix: str, options: Options) -> Format | None:
    if options.format:
        return options.format if options.format in ("yaml", "toml") else None
    sample, named = text[:_SAMPLE_SIZE], _NAMED.get(suffix)
    if re.match(json_shapes.OPENING, sample.lstrip()):
        return None
    if named and (options.names_neighbours or (named == "toml" and "=" in sample)):
        return named
    if named != "yaml" and _TOML.search(sample):
        return "toml"
    return "yaml" if _YAML.search(sample) else None


def _toml(text: str) -> Any:
    check_brackets(re.sub(r"(?m)^\s*#.*", "", text))
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise DiametralError(f"bad TOML: {error}") from None
