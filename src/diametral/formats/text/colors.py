"""The colours in files, as '#rrggbb'. One that is not understood is no colour, and no error."""

import colorsys
import re
from collections.abc import Mapping
from functools import lru_cache

_KEYS = ("fillcolor", "fillColor", "fill", "color", "Color", "colour", "background", "background-color")
_NESTED = ("data", "style", "viz", "graphics", "attributes")  # Cytoscape, React Flow, Gephi, GML and graphology.
_FAINT = 0x20  # A colour with a lower opacity is not seen.
# X11 has four shades of many colours, such as gold1 to gold4, with these shares of the full brightness.
_SHADES = {"1": 1.0, "2": 0.932, "3": 0.804, "4": 0.548}
# The names that X11, and so Graphviz, has beyond those of the web.
_X11 = {"lightgoldenrod": "#eedd82", "lightslateblue": "#8470ff", "navyblue": "#000080", "violetred": "#d02090"}


def parse(text: object) -> str | None:
    """From hexadecimal digits, `rgb(...)`, `hsl(...)`, or a name of the web or of X11."""
    if not isinstance(text, str):
        return None
    text = "".join(text.lower().split())
    if found := re.fullmatch("(#[0-9a-f]{6})([0-9a-f]{2})?", text):
        return None if int(found[2] or "ff", 16) < _FAINT else found[1]
    if found := re.fullmatch(r"rgba\(([0-9]+,[0-9]+,[0-9]+),[0-9.]+\)", text):
        text = f"rgb({found[1]})"
    if found := re.fullmatch("gr[ae]y([0-9]{1,2}|100)", text):
        return from_shares(*[int(found[1]) / 100] * 3)
    if (found := re.fullmatch("([a-z]+)([1-4])", text)) and (plain := parse(found[1])):
        parts = bytes.fromhex(plain[1:])
        return from_shares(*(part / max(1, *parts) * _SHADES[found[2]] for part in parts))
    from PIL import ImageColor

    try:
        return _X11.get(text) or from_shares(*(part / 255 for part in ImageColor.getrgb(text)[:3]))
    except ValueError:
        return None


def from_shares(*parts: float) -> str:
    return "#" + "".join(f"{round(255 * min(max(part, 0), 1)):02x}" for part in parts)


@lru_cache
def of_graphviz(text: str, scheme: str) -> str | None:
    """Graphviz also has hue, saturation and value; lists, of which the first counts; and Brewer's schemes."""
    first = re.split("[:;]", text)[0].strip()
    if re.fullmatch(r"(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[,\s]+|\Z)){3,4}", first):
        shares = [min(float(number), 1) for number in re.findall("[0-9.]+", first) if number.count(".") < 2]
        return from_shares(*colorsys.hsv_to_rgb(*shares[:3])) if len(shares) >= 3 else None
    if found := re.fullmatch("/([^/]*)/(.*)", first):
        scheme, first = found[1] or scheme, found[2]
    return _of_brewer(scheme, int(first)) if re.fullmatch("[0-9]{1,2}", first) else parse(first)


def _of_brewer(scheme: str, number: int) -> str | None:
    """Such as the second colour of `set19`, which is Set1 with nine colours. Matplotlib has the schemes."""
    from matplotlib import colormaps
    from matplotlib.colors import ListedColormap

    for name in sorted(colormaps, key=len, reverse=True):
        if (size := re.fullmatch(re.escape(name.lower()) + "([0-9]{1,2})", scheme)) and 1 <= number <= int(size[1]):
            scale = colormaps[name]
            place = number - 1 if isinstance(scale, ListedColormap) else (number - 0.5) / int(size[1])
            return from_shares(*scale(place)[:3])
    return None


def of_record(record: object) -> str | None:
    """From the attributes of a node or an edge in JSON, GraphML, GML or networkx."""
    if not isinstance(record, Mapping):
        return None
    if "r" in record and all(type(record.get(key)) is int for key in "rgb"):
        return from_shares(*(record[key] / 255 for key in "rgb"))
    for key in filter(record.__contains__, (*_KEYS, *_NESTED)):
        if color := of_record(record[key]) or (parse(record[key]) if key in _KEYS else None):
            return color
    return None
