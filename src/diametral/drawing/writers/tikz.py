"""TikZ, standalone or as a fragment. All styles are at the head of the picture."""

import re
import unicodedata

from diametral.drawing.labels import fonts, formulas
from diametral.drawing.scene import PAPER, PLATE_TINT, Label, Scene
from diametral.drawing.writers.svg import number

_SPECIAL = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}", "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}", "[": "{[}", "]": "{]}", "*": "{*}", "…": r"\dots{}", "∅": r"\ensuremath{\emptyset}",
    "≤": r"\ensuremath{\le}", "≥": r"\ensuremath{\ge}", "−": r"\ensuremath{-}", "∞": r"\ensuremath{\infty}",
}  # fmt: skip
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"

# pdfLaTeX stops at a character that it has no definition for; this macro sets the code point in its place. The others
# may need the encoding T1, where the document has kept the default.
_UNICODE = r"""\providecommand\diametralchar[2]{\ifdefined\Umathcode#2\else
  \ifcsname u8:\detokenize{#2}\endcsname{\edef\now{\encodingdefault}\def\old{OT1}%
  \ifx\now\old\fontencoding{T1}\selectfont\fi#2}\else{\tiny[U+#1]}\fi\fi}%"""
_LARGEST_SIDE = 14_000  # TeX's lengths end at 16,383 points.


def _escaped(text: str) -> str:
    def replacement(character: str) -> str:
        if character in _SPECIAL:
            return _SPECIAL[character]
        if character in _GREEK:
            name = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
            return rf"\ensuremath{{\{name.title() if character.isupper() else name}}}"
        accented = re.fullmatch("[A-Za-z][\u0300-\u0303\u0308]", unicodedata.normalize("NFD", character))
        if character.isascii() or character == "ß" or (accented and ord(character) < 0x100):
            return character
        return rf"\diametralchar{{{ord(character):04X}}}{{{character}}}"

    return re.sub(r"(?<=[-,])(?=[-,])", "{}", "".join(map(replacement, unicodedata.normalize("NFC", text))))


def _line(text: str, math: bool) -> str:
    pieces = formulas.MATH.split(text) if math else [text]
    return "".join(piece if i % 2 else _escaped(piece) for i, piece in enumerate(pieces))


def _text(label: Label, scene: Scene) -> str:
    return r" \\ ".join(_line(line, scene.style.math) for line in label.lines)


def render(scene: Scene, *, fragment: bool) -> str:
    left, bottom, right, top = scene.bounds
    unit = min(1.0, _LARGEST_SIDE / max(right - left, top - bottom))
    size = scene.style.font_size * unit
    body = []
    named = {label.node: label for label in scene.labels if label.node in scene.plates}
    for i, node in enumerate(scene.nodes):
        fill = ""
        if node.color:
            red, green, blue = bytes.fromhex(node.color[1:])
            fill = f", fill={{rgb,255:red,{red};green,{green};blue,{blue}}}" + f", fill opacity={PLATE_TINT}" * (
                i in named
            )
        kind, text = ("named element", _text(named[i], scene)) if i in named else ("element", "")
        body.append(rf"\node[{kind}{fill}] (n{i}) at ({number(node.x * unit)},{number(node.y * unit)}) {{{text}}};")
    body += [rf"\draw[cover] (n{a}) -- (n{b});" for a, b in scene.edges]
    for label in (label for label in scene.labels if label.node not in named):
        anchor, align = {-1: ("west", "left"), 0: ("center", "center"), 1: ("east", "right")}[label.align]
        text = _text(label, scene)
        node = scene.nodes[label.node]
        shift = f"({number((label.x - node.x) * unit)},{number(((label.box[1] + label.box[3]) / 2 - node.y) * unit)})"
        body.append(
            rf"\path (n{label.node}) +{shift} node[{label.role} label, anchor={anchor}, align={align}] {{{text}}};"
        )
    lines = [
        rf"% Needs \usepackage{{{'amsmath,amssymb,' * scene.style.math}tikz}}.",
        *([_UNICODE] if any(r"\diametralchar" in line for line in body) else []),
        r"\begin{tikzpicture}[x=1pt, y=1pt,",
        f"  element/.style={{circle, draw, fill={'white' if scene.node_fill == PAPER else 'black'}, inner sep=0pt, "
        f"minimum size={number(2 * scene.radius * unit)}pt, line width={number(scene.radius / 4)}pt}},",
        f"  cover/.style={{black!{round(70 * scene.edge_opacity)}, line width={scene.edge_width}pt}},",
        rf"  any label/.style={{font=\fontsize{{{number(size)}}}{{{number(size * fonts.LINE)}}}\selectfont, "
        "inner sep=0.5pt, fill=white, fill opacity=0.8, text opacity=1},",
        "  named element/.style={any label, inner sep=1.5pt, rounded corners=2pt, align=center},",
        "  name label/.style={any label},",
        "  attributes label/.style={any label, text=blue!60!black},",
        "  objects label/.style={any label}]",
        *body,
        r"\end{tikzpicture}",
    ]
    if not fragment:
        packages = [r"\usepackage[T1]{fontenc}", r"\usepackage{lmodern,amsmath,amssymb,tikz}"]
        lines = [
            r"\documentclass[border=4pt]{standalone}",
            *packages,
            r"\begin{document}",
            *lines[1:],
            r"\end{document}",
        ]
    return "\n".join([*lines, ""])
