"""The formats in which a drawing is written. The command's help imports this, so it stays light."""

import os

from diametral._files import PathLike
from diametral.errors import DiametralError

FORMATS = ("svg", "pdf", "png", "tex", "html", "dot", "json")
ENDINGS = {format: format for format in FORMATS} | {"tikz": "tex", "htm": "html", "gv": "dot"}


def format_for(path: PathLike) -> str:
    if (format := ENDINGS.get(os.path.splitext(path)[1].lower()[1:])) is None:
        raise DiametralError(f"cannot write {path}: end its name in one of .{', .'.join(FORMATS)}")
    return format
