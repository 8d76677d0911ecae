"""The signs that stand for a relation in a line of text, such as `<`, `->` and `≥`."""

import re

POINTING = "-+>|[→⟶]"
RISING = "=+>|<=?|[≤⩽≦≺≼⪯⋖⊂⊆⊏⊑⇒]"
FALLING = ">=?|[≥⩾≧≻≽⪰⋗⊃⊇⊐⊒]"
ANY = f"{POINTING}|{RISING}|{FALLING}"
ARROW = re.compile(f"({ANY})")
_APART = re.compile(rf"(?<!\S)(?:{ANY}|<-+>?|[←↔])(?!\S)")


def stands_apart(line: str) -> bool:
    """Whether the masked line has an arrow with space around it."""
    return bool(_APART.search(line)) and len(line.split()) > 1


def joins(line: str) -> bool:
    """Whether the masked line has arrows, with a name on both sides of each."""
    pieces = ARROW.split(line)
    return len(pieces) > 1 and all(piece.strip() for piece in pieces)


def in_every_part(line: str) -> bool:
    return all(map(joins, re.split("[,;]", line.strip().rstrip(",;")))) and "\t" not in line.strip()
