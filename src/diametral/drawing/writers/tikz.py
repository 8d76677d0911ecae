"""TikZ, standalone or as a fragment. All styles are at the head of the picture."""

import re
import unicodedata
from collections.abc import Iterator

from diametral.drawing.scene import PAPER, Label, Scene, Stroke, tint
from diametral.drawing.typesetting import fonts, math_text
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
    pieces = math_text.MATH.split(text) if math else [text]
    return "".join(piece if i % 2 else _escaped(piece) for i, piece in enumerate(pieces))


def _text(label: Label, scene: Scene) -> str:
    strut = r"\strut{}" if scene.boxes else ""  # In boxes, uneven baselines would show.
    return r" \\ ".join(strut + _line(line, scene.style.math) for line in label.lines)


def _point(x: float, y: float, unit: float) -> str:
    return f"({number(x * unit)},{number(y * unit)})"


def _fill(color: str | None, *, behind_text: bool) -> str:
    if color is None:
        return ""
    return f", fill={_rgb(color)}" + (f", fill opacity={tint(color)}" if behind_text else "")


def _rgb(color: str) -> str:
    red, green, blue = bytes.fromhex(color[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _nodes(scene: Scene, unit: float) -> Iterator[str]:
    """A group is one node, under the number of its first member."""
    boxes = scene.group_boxes | scene.frames
    named = {label.node: label for label in scene.labels if label.node in scene.plates}
    for i, node in enumerate(scene.nodes):
        if i in boxes:
            left, bottom, right, top = boxes[i]
            width, height = number((right - left) * unit), number((top - bottom) * unit)
            style = "box" + _fill(node.color, behind_text=True) if i in scene.frames else "group"
            style, text = f"{style}, minimum width={width}pt, minimum height={height}pt", ""
        elif i in named:
            style, text = "named element" + _fill(node.color, behind_text=True), _text(named[i], scene)
        else:
            style, text = "element" + _fill(node.color, behind_text=False), ""
        if scene.leaders[i] == i:
            yield rf"\node[{style}] (n{i}) at {_point(node.x, node.y, unit)} {{{text}}};"


def _labels(scene: Scene, unit: float) -> Iterator[str]:
    """Those beside a dot, and those in a box or a group."""
    grouped = {member for group in scene.groups for member in group.members}
    for label in scene.labels:
        if label.node in scene.plates and label.node not in grouped and not scene.boxes:
            continue
        anchor, align = {-1: ("west", "left"), 0: ("center", "center"), 1: ("east", "right")}[label.align]
        node = scene.nodes[label.node]
        shift = _point(label.x - node.x, (label.box[1] + label.box[3]) / 2 - node.y, unit)
        style = f"{label.role} label, anchor={anchor}, align={align}"
        if label.node in grouped and node.color:
            style += _fill(node.color, behind_text=True)
        elif scene.boxes:
            style += ", fill=none"
        yield rf"\path (n{scene.leaders[label.node]}) +{shift} node[{style}] {{{_text(label, scene)}}};"


def _edges(scene: Scene, unit: float) -> Iterator[str]:
    for a, b in scene.drawn_edges:
        color, dashes, is_implied = scene.stroke((a, b))
        paint = ("implied arc" if is_implied else "cover") + (f", color={_rgb(color)}" if color else "")
        way = f"(n{a}) -- (n{b})"
        if scene.has_arrowheads:
            first, *others = (_point(*point, unit) for point in scene.shaft((a, b)))
            pieces = (" .. controls {} and {} .. {}".format(*others[i : i + 3]) for i in range(0, len(others), 3))
            way = first + "".join(pieces) if scene.routes else f"(n{scene.pointing((a, b))[0]}) -- {others[-1]}"
        yield rf"\draw[{paint}{'' if dashes == 'solid' else ', ' + dashes}] {way};"
        if scene.has_arrowheads:
            yield rf"\fill[{paint}] {' -- '.join(_point(*point, unit) for point in scene.arrowhead((a, b)))} -- cycle;"


def _legend(scene: Scene, unit: float) -> Iterator[str]:
    for key in scene.keys:
        if key.color:
            yield rf"\node[element{_fill(key.color, behind_text=False)}] at {_point(*key.dot, unit)} {{}};"
        yield rf"\node[any label, anchor=base west] at {_point(*key.text_start, unit)} {{{_escaped(key.text)}}};"


def render(scene: Scene, *, fragment: bool) -> str:
    left, bottom, right, top = scene.bounds
    unit = min(1.0, _LARGEST_SIDE / max(right - left, top - bottom))
    size, thin = scene.style.font_size * unit, scene.width_of(Stroke(None, "solid", is_implied=True))
    body = [*_nodes(scene, unit), *_edges(scene, unit)]
    body += [rf"\draw[false comparability] (n{a}) -- (n{b});" for a, b in scene.false_lines]
    for label in scene.edge_labels:
        body.append(rf"\node[edge label] at {_point(*label.centre, unit)} {{{_text(label.text, scene)}}};")
    body += [*_labels(scene, unit), *_legend(scene, unit)]
    body += [rf"\draw[rule] {_point(*start, unit)} -- {_point(*end, unit)};" for start, end in scene.rules]
    lines = [
        rf"% Needs \usepackage{{{'amsmath,amssymb,' * scene.style.math}tikz}}.",
        *([_UNICODE] if any(r"\diametralchar" in line for line in body) else []),
        r"\begin{tikzpicture}[x=1pt, y=1pt,",
        f"  element/.style={{circle, draw, fill={'white' if scene.node_fill == PAPER else 'black'}, inner sep=0pt, "
        f"minimum size={number(2 * scene.radius * unit)}pt, line width={number(scene.radius / 4)}pt}},",
        f"  cover/.style={{black!{round(70 * scene.edge_opacity)}, line width={scene.edge_width}pt}},",
        *([f"  implied arc/.style={{black!35, line width={thin}pt}},"] if scene.implied else []),
        f"  false comparability/.style={{cover, red!80!black, {'dash dot' if scene.has_dashed_edges else 'dashed'}}},",
        "  group/.style={draw, cover, rounded corners=2pt, inner sep=0pt},",
        *["  box/.style={group},", f"  rule/.style={{black!40, line width={scene.rule_width}pt}},"] * bool(scene.boxes),
        rf"  any label/.style={{font=\fontsize{{{number(size)}}}{{{number(size * fonts.LINE)}}}\selectfont, "
        "inner sep=0.5pt, fill=white, fill opacity=0.8, text opacity=1},",
        "  named element/.style={any label, inner sep=1.5pt, rounded corners=2pt, align=center},",
        *(
            ["  edge label/.style={named element, text=black!70, fill opacity=1, text opacity=1},"]
            if scene.edge_labels
            else []
        ),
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
