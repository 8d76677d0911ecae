"""Draws the manual's pictures: `python examples/gallery.py docs/images`."""

import shutil
import subprocess
import sys
from pathlib import Path

import classical

import diametral
from diametral import families

HERE = Path(__file__).parent
SCALES = {"season": "ordinal:summer,autumn,winter", "weight": "ordinal:2"}


def main(folder: Path) -> None:
    drawings = {
        "quadrilaterals": diametral.draw(diametral.read(HERE / "quadrilaterals.cxt")),
        "house": diametral.draw(diametral.read(HERE / "house.txt")),
        "house-levels": diametral.draw(diametral.read(HERE / "house.txt"), layout="levels"),
        "boolean-levels": diametral.draw(families.boolean(4), layout="levels"),
        "bicycles": diametral.draw(diametral.read(HERE / "bicycles.csv", lower_is_better=["price", "weight"])),
        "tents": diametral.draw(diametral.read(HERE / "tents.csv", scale=SCALES, min_support="25%"), labels="counts"),
        "shop": diametral.draw(diametral.read(HERE / "shop.dot"), layout="flow"),
        "false": diametral.draw(diametral.read(HERE / "breakfast.txt"), show_false=True),
        "weak-order": diametral.draw(classical.weak_order(4)),
        "bruhat-order": diametral.draw(classical.bruhat_order(4)),
        "young-lattice": diametral.draw(classical.young_lattice(6)),
        "tamari-lattice": diametral.draw(classical.tamari_lattice(4)),
        "free-distributive": diametral.draw(classical.free_distributive_lattice("xyz")),
        "el-labelling": diametral.draw(families.divisors(60), edge_labels=lambda lower, upper: upper // lower),
        "divisors": diametral.draw(families.divisors(360), colors=dict.fromkeys([2, 3, 4, 5, 8, 9], "gold")),
    }
    for name, drawing in drawings.items():
        drawing.save(folder / f"{name}.svg")
    diametral.ranks(drawings["bicycles"].result.order).save(folder / "bicycle-ranks.svg")
    if shutil.which("dot"):
        subprocess.run(["dot", "-Tsvg", HERE / "shop.dot", "-o", folder / "shop-graphviz.svg"], check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "."))
