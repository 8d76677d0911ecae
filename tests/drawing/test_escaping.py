"""Names stay text in what the writers give. These tests need no browser and no TeX."""

import io
import json
import re
from xml.etree import ElementTree

import brute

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
