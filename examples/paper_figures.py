"""Draws the pictures of Felsner and Massow's paper anew: `python examples/paper_figures.py docs/images`."""

import sys
from pathlib import Path

import diametral
from diametral import Poset, families


def digits(subset: frozenset[int]) -> str:
    return "".join(map(str, sorted(subset))) or "∅"


def main(folder: Path) -> None:
    base = Poset.from_permutation([3, 5, 1, 6, 2, 4])
    drawings = {
        "chevron": diametral.draw(families.chevron()),
        "chevron-graph": diametral.draw_extension_graph(families.chevron()),
        "boolean": diametral.draw(families.boolean(4)),
        "base": diametral.draw(base),
        "downsets": diametral.draw(base, downsets=True, labels=digits),
    }
    for name, drawing in drawings.items():
        drawing.save(folder / f"{name}.svg")


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "."))
