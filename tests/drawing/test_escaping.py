"""Names stay text in what the writers give. These tests need no browser and no TeX."""

import io
import json
import re
import subprocess
from xml.etree import ElementTree

import brute
import pytest

import diametral
from diametral import Poset, draw


def test_no_name_ends_the_data_of_the_html_page(tmp_path):
    (drawing := draw(brute.awkward_order(), layout="grid")).save(tmp_path / "x.html")
    page = (tmp_path / "x.html").read_text(encoding="utf-8")
    data = re.search('<script id="layout"[^>]*>(.*?)</script', page, re.DOTALL)[1]  # A browser stops at the first, too.
    assert json.loads(data)["nodes"] == drawing.to_dict()["nodes"]


def test_the_legend_stays_text_in_svg():
    order = diametral.read(io.StringIO("task,depends on,team\na,,R&D\nb,a,<i>x</i>"), color_by="team")
    legend = ElementTree.fromstring(draw(order, layout="grid")._repr_svg_()).find("*[@class='legend']")
    assert {text.text for text in legend.findall("{*}text")} == {"team:", "R&D", "<i>x</i>"}


def test_the_special_characters_of_tex_are_escaped(tmp_path):
    commands = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    commands |= {"#": r"\#", "$": r"\$", "%": r"\%", "&": r"\&", "_": r"\_", "{": r"\{", "}": r"\}"}
    draw(Poset.from_relations([], [f"a{special}b" for special in commands]), layout="grid").save(tmp_path / "x.tex")
    texts = re.findall(r"node\[name label.*?\] \{(.*)\};", (tmp_path / "x.tex").read_text())
    assert sorted(texts) == sorted(f"a{command}b" for command in commands.values())


@brute.needs("dot")
def test_a_nul_leaves_dot_valid_and_its_nodes_apart(tmp_path):
    order = Poset.from_relations([("a\0", "a\ufffd")], labels={"a\ufffd": "b\0"})
    draw(order, layout="grid").save(tmp_path / "drawn.dot")
    diametral.write(Poset.from_relations(["ab"], labels={"a": "b\0"}), tmp_path / "written.dot")
    for name in ("drawn.dot", "written.dot"):
        plain = subprocess.run(["dot", "-Tplain", tmp_path / name], capture_output=True, check=True).stdout
        assert (plain.count(b"\nnode "), plain.count(b"\nedge ")) == (2, 1)


@pytest.mark.parametrize("name", [" =2+2", "\xa0@x", "\n+1", "' -a", "＝1"])
def test_a_formula_after_blanks_is_guarded_in_csv(name, tmp_path):
    order = Poset.from_relations([(name, "b")])
    diametral.write(order, covers := tmp_path / "covers.csv")
    diametral.ranks(order).save(ranks := tmp_path / "ranks.csv")
    assert all(f'\n"\'{name}",' in path.read_text(encoding="utf-8") for path in (covers, ranks))
    assert diametral.read(covers) == order
