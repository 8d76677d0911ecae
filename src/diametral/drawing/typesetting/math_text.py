"""LaTeX formulas in labels. TeX sets them in TikZ; everywhere else Matplotlib does, which knows less of it."""

import re
import warnings
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from diametral._text import listed
from diametral.drawing.matplotlib_settings import default_settings

FAMILY = "DejaVu Sans"
OUTLINE_SIZE = 100  # Formulas are set at this size and scaled, so that the rounding of small type does not show.
_LINES_KEPT = 4096  # So many outlines are cached, since a line is measured many times and setting it is slow.
_LARGEST_SCRIPT = 90  # At `OUTLINE_SIZE`, a glyph of up to this size is a subscript or a superscript.
_MOST_OFF_BASELINE = 5  # At `OUTLINE_SIZE`, a full glyph farther off the baseline is stacked, which text cannot show.
_MOST_IN_A_WARNING = 5  # A warning names so many formulas, which is enough to find the fault.
MATH = re.compile(r"((?<!\\)\$(?:[^$\\]|\\.)+\$)")

# Commands that Matplotlib knows by another name, and those that only steer TeX's sizes and spaces.
_ALIASES = {
    "le": r"\leq", "ge": r"\geq", "ne": r"\neq", "land": r"\wedge", "lor": r"\vee", "lnot": r"\neg",
    "gets": r"\leftarrow",
    "implies": r"\Longrightarrow", "impliedby": r"\Longleftarrow", "iff": r"\Longleftrightarrow", "owns": r"\ni",
    "tfrac": r"\frac", "dfrac": r"\frac", "cfrac": r"\frac", "tbinom": r"\binom", "dbinom": r"\binom", "colon": ":",
    "lvert": "|", "rvert": "|", "lVert": r"\|", "rVert": r"\|", "lbrace": r"\{", "rbrace": r"\}", "bm": r"\mathbf",
    "Bbb": r"\mathbb", "mathbbm": r"\mathbb", "mathds": r"\mathbb", "textbf": r"\mathbf", "textit": r"\mathit",
    "textrm": r"\text", "textsf": r"\mathsf", "texttt": r"\mathtt", "mbox": r"\text", "textnormal": r"\text",
    "dotsc": r"\ldots", "dotsb": r"\cdots", "bmod": r"\ \mathrm{mod}\ ", "mod": r"\ \mathrm{mod}\ ", "square": "□",
    "lhd": r"\vartriangleleft", "rhd": r"\vartriangleright", "unlhd": r"\trianglelefteq", "unrhd": r"\trianglerighteq",
} | dict.fromkeys(
    ["displaystyle", "textstyle", "scriptstyle", "limits", "nolimits", "mathbin", "mathrel", "mathop", "mathord"]
    + [size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")], ""
)  # fmt: skip
# TeX takes a single character or command as an argument; Matplotlib wants braces.
_ARGUMENTS = {"frac": 2, "binom": 2, "overset": 2, "underset": 2} | dict.fromkeys(
    ["sqrt", "overline", "text", "operatorname", "boldsymbol", "hat", "bar", "tilde", "vec", "widehat", "widetilde"]
    + [f"math{font}" for font in ("bb", "bf", "cal", "frak", "it", "rm", "scr", "sf", "tt")], 1
)  # fmt: skip
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\?.", re.DOTALL)
_SCRIPTS = {
    False: dict(zip("0123456789+−=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True)),
    True: dict(zip("0123456789+−=()ink′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱⁿᵏ′", strict=True)),
}


def for_matplotlib(line: str) -> str:
    return MATH.sub(lambda found: f"${_rewritten(_TOKEN.findall(found[0][1:-1])[::-1])}$", line)


def _rewritten(tokens: list[str]) -> str:
    """Takes tokens from the end of the list, up to the brace that closes the group."""
    parts = []
    while tokens and tokens[-1] != "}":
        parts.append(_next_part(tokens))
    return "".join(parts)


def _next_part(tokens: list[str]) -> str:
    """A character, a group, or a command with its arguments."""
    token = tokens.pop()
    if token == "{":
        inner = _rewritten(tokens)
        return "{" + inner + (tokens.pop() if tokens else "")
    if not re.fullmatch(r"\\[a-zA-Z]+", token):
        return token
    command = _ALIASES.get(token[1:], token)
    arguments = []
    for _ in range(_ARGUMENTS.get(command[1:], 0)):
        while tokens and tokens[-1].isspace():
            tokens.pop()
        if tokens and tokens[-1] not in "[}":
            argument = _next_part(tokens).strip()
            arguments.append(argument if argument.startswith("{") else f"{{{argument}}}")
    return command + ("".join(arguments) or ("" if tokens and tokens[-1] in "[{" else " "))


@lru_cache(_LINES_KEPT)
def outline(line: str) -> Any:
    """The outline, at `OUTLINE_SIZE`, of a line with $mathematics$; None if it has none that Matplotlib can set."""
    if not MATH.search(line):
        return None
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import TextPath

    try:
        with default_settings():
            path = TextPath((0, 0), for_matplotlib(line), size=OUTLINE_SIZE, prop=FontProperties(family=[FAMILY]))
        return path if len(path.vertices) else None
    except (ValueError, RecursionError):
        return None


def as_characters(line: str) -> str | None:
    """The line in plain Unicode, for Graphviz; None if that cannot show it."""
    if not MATH.search(line):
        return line
    if outline(line) is None:
        return None
    from matplotlib.font_manager import FontProperties
    from matplotlib.mathtext import MathTextParser

    flat = re.sub(r"\\frac\{(\w+)\}\{(\w+)\}", r"\1/\2", for_matplotlib(line))
    with default_settings():
        parsed = MathTextParser("path").parse(flat, 72, FontProperties(family=[FAMILY], size=OUTLINE_SIZE))
    characters = []
    for _, size, code, *_, height in parsed.glyphs:
        character = chr(code) if size > _LARGEST_SCRIPT else _SCRIPTS[bool(height > 0)].get(chr(code), "")
        if (
            not character
            or not character.isprintable()
            or (size > _LARGEST_SCRIPT and abs(height) > _MOST_OFF_BASELINE)
        ):
            return None
        characters.append(character)
    return None if parsed.rects else "".join(characters)


def warn_of_unset(lines: Iterable[str], advice: str) -> None:
    if unset := list(dict.fromkeys(lines)):
        shown = listed((f"'{line}'" for line in unset), _MOST_IN_A_WARNING, quote=False)
        warnings.warn(f"could not set {shown}, so the LaTeX is shown as typed; {advice}", stacklevel=4)
