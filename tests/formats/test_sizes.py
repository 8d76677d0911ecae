"""The limit on elements acts while a file is read. Each file here ends in a fault, which is never reached."""

import pytest
from inputs import read

import diametral
from diametral import LimitError

LONG = {
    "spaces": ("", "n{0} n{1}\n", "x y z\n" * 9),
    "plain pairs": ("# a note\n", "n{0} n{1}\n", "n3000 n0"),
    "arrows": ("", "n{0} < n{1}\n", "x <"),
    "table": ("from,to\n", "n{0},n{1}\n", '"open'),
    "table without spaces": ("from\tto\n", "n{0}\tn{1}\n", "a\tb\tc\td"),
    "indicators": ("name,p,q\n", "r{0},{0}.5,{1}\n", '"open'),
    "tuples": ("", "({0}, {1})\n", "(("),
    "sage": ("[", "[{0}, {1}],\n", "[1, 2, }]"),
    "adjacency": ("", "n{0}: n{1}\n", "a: b: c"),
    "dot": ("digraph {", "n{0} -> n{1} [color=red]\n", "?"),
    "dot with markup": ("digraph {", "n{0} [label=<x>]\n", "?"),
    "graphml": ('<graphml><graph edgedefault="directed">', '<edge source="{0}" target="{1}"/>', "<<"),
    "graphml nodes": ('<graphml><graph edgedefault="directed"><<', '<node id="{0}"/>', ""),
    "gml": ("graph [", "node [ id {0} ]", "?"),
    "mermaid": ("graph TD\n", "n{0} --> n{1}\n", "<>"),
    "obo": ("", "[Term]\nid: n{0}\n", "?"),
}


@pytest.mark.parametrize(("opening", "line", "fault"), LONG.values(), ids=LONG)
def test_refused_before_the_end(opening, line, fault):
    text = opening + "".join(line.format(i, i + 1) for i in range(3000)) + fault
    with diametral.limits(elements=100), pytest.raises(LimitError, match="--max-elements"):
        read(text)


@pytest.mark.parametrize(
    ("opening", "line", "closing", "size"),
    [
        ("", "n{0} m{1}\n", "", 100),
        ("", "({0}, -1{1})\n", "", 100),
        ("from,to\n", "n{0},m{1}\n", "", 100),
        ("digraph {", 'n{0} -> "m{1}" [label=l{2}] // c{2} -> d{2}\n', "}", 100),
        ("from,to\n", "n{0}, m{1} \n", "", 100),
        ("digraph {", "n{0} -> m{1} [label=<a{2} -- b{2}>]\n", "}", 100),
        ('<graphml><graph><node id="a"/>', '<!-- <node id="{2}"/> -->', "</graph></graphml>", 1),
        ("name,p,q\n", "r{2},{0}.{3},7\n", "", 50),
        ("name,m,n\n", "r{2},x,\n", "", 2),
    ],
)
def test_many_lines_are_not_many_elements(opening, line, closing, size):
    text = opening + "".join(line.format(i % 50, i // 50, i, "0" * (i // 50 + 1)) for i in range(2500)) + closing
    with diametral.limits(elements=100):
        assert len(read(text)) == size


@pytest.mark.parametrize("last", ["b c", '"b" c'])
def test_a_header_holds_no_elements(last):
    with diametral.limits(elements=3):
        assert len(read(f"source target\na b\n{last}\n")) == 3
        with pytest.raises(LimitError):
            read(f"source target\na b\n{last}\nc d\n")
