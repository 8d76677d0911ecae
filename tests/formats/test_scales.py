import io
import random

import pandas
import pytest
from inputs import notes, read

from diametral import Context, DiametralError

TABLE = """cup,colour,size,price,lid,remarks
a,red,S,450,yes,
b,blue,L,1200.0,no,chipped
c,red,M,500,yes,
d,,L,,no,
"""
COLOUR = {"colour: blue": "b", "colour: red": "ac", "lid": "ac"}
SIZE = {"size: L": "bd", "size: M": "c", "size: S": "a"}


def attributes(lattice):
    return {m: "".join(map(str, c.extent)) for c in lattice for m in c.own_attributes}


@pytest.mark.parametrize(
    ("scale", "expected"),
    [
        ("ordinal", SIZE | {"price ≥ 450": "abc", "price ≥ 500": "bc", "price ≥ 1200": "b"}),
        (["price=ordinal:1000,500"], SIZE | {"price ≥ 500": "bc", "price ≥ 1000": "b"}),
        (
            ["nominal", "size=ordinal:S,M,L", "price=interordinal:500"],
            {"size ≥ S": "abcd", "size ≥ M": "bcd", "size ≥ L": "bd", "price ≤ 500": "ac", "price ≥ 500": "bc"},
        ),
        ({"price": ("ordinal", [499.5])}, SIZE | {"price ≥ 499.5": "bc"}),
    ],
)
def test_files_and_frames(scale, expected):
    frame = pandas.read_csv(io.StringIO(TABLE), index_col=0).drop(columns="remarks")
    assert attributes(read(TABLE, scale=scale)) == COLOUR | expected
    assert attributes(Context.from_table(frame, scale=scale).lattice()) == COLOUR | expected


def test_what_is_said():
    said = notes(TABLE, scale=["price=ordinal"])
    assert "left out column 'remarks'; nominal: 'colour', 'size'; ordinal: 'price'; yes or no: 'lid'; 2 missing" in said


def test_other_tables():
    assert attributes(read("sex,axis\nf,x\nm,y\nf,y\n", scale="nominal")) == {
        "sex: f": "13",
        "sex: m": "2",
        "axis: x": "1",
        "axis: y": "23",
    }
    assert attributes(read("n;p\na;0,5\nb;2\n", scale="ordinal", lower_is_better=["p"])) == {
        "p ≤ 0.5": "a",
        "p ≤ 2": "ab",
    }
    assert attributes(read(TABLE, scale="nominal", columns=["size"])) == SIZE
    sizes = pandas.Categorical(["low", "high"], ["low", "high"], ordered=True)
    frame = pandas.DataFrame({"risk": sizes, "open": [True, False]})
    assert attributes(Context.from_table(frame, scale="ordinal").lattice()) == {
        "risk ≥ low": "01",
        "risk ≥ high": "1",
        "open": "0",
    }


@pytest.mark.parametrize(
    ("text", "scale", "message"),
    [
        ("cup,colour,size\na,red,S\nb,red,L\n", (), "--scale nominal"),
        (TABLE, (), "--scale nominal"),
        (TABLE, "size=ordinal", "no order of its own.*size=ordinal:S,L,M"),
        (TABLE, "size=ordinal:S,L", "'M', which its scale does not list"),
        (TABLE, "weight=ordinal", "no column 'weight'"),
        (TABLE, "dichotomic", "unknown scale"),
        ("n,p\na,1\nb,many\nc,3\n", "p=ordinal", "line 3, row 'b', column 'p': 'many' is not a number"),
        ("digraph { a }", "nominal", "only in tables"),
    ],
)
def test_messages(text, scale, message):
    with pytest.raises(DiametralError, match=message):
        read(text, scale=scale)


@pytest.mark.parametrize("scale", ["ordinal", "interordinal"])
@pytest.mark.parametrize("view", [{}, {"min_support": 30}])
def test_long_scales_give_the_lattice_of_their_crosses(scale, view):
    """Long runs of nested attributes take a short cut, which the same attributes in random order do not."""
    generator = random.Random(1)
    table = [[generator.randrange(150), generator.choice("ab")] for _ in range(45)]
    scaled = Context.from_table(table, scale=scale)
    crosses = [(g, m) for concept in scaled.lattice(aoc=True) for m in concept.own_attributes for g in concept.extent]
    shuffled = Context(scaled.objects, generator.sample(scaled.attributes, len(scaled.attributes)), crosses)
    assert len(scaled.attributes) > 35 and scaled.lattice(**view) == shuffled.lattice(**view)
