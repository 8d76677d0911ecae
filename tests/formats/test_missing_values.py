"""Rows of an indicator table that lack a value."""

import pandas
import pytest
from click.testing import CliRunner
from inputs import read

from diametral import DiametralError, Poset
from diametral.cli import main

TABLE = "name;p;q;remark\na;1,5;2;\nb;{};3;lost\nc;4;5;\nd;2;7;\n"
COVERS = {("a", "c"), ("a", "d")}


@pytest.mark.parametrize(
    "cell", ["", "NA", "n/a", "NaN", "#N/A", "-", "..", ":", ": c", "?", "k.A.", "unknown", "#DIV/0!", "#NV"]
)
def test_the_option_is_offered_and_leaves_out_the_row(cell):
    with pytest.raises(DiametralError, match=r"line 3, row 'b', column 'p'.*--columns.*--drop-missing"):
        read(TABLE.format(cell))
    order = read(TABLE.format(cell), drop_missing=True)
    assert set(order.covers) == COVERS and len(order) == 3


@pytest.mark.parametrize("cell", ["NA", "-", "..", ":", "?", "unknown"])
def test_a_gap_does_not_turn_the_first_column_into_names(cell):
    text = f"price,weight,gears\n1.5,2,3\n{cell},3,1\n4.5,5,6\n0.2,9,1\n"
    with pytest.raises(DiametralError, match="--no-row-names"):
        read(text, drop_missing=True)
    assert set(read(text, drop_missing=True, row_names=False)) == {"1", "3", "4"}


@pytest.mark.parametrize("cell", ["..", ":", "?"])
def test_a_gap_does_not_turn_the_first_row_into_a_header(cell):
    with pytest.raises(DiametralError, match="--no-header"):
        read(f"a,1.5,{cell}\nb,2.5,3\nc,4.5,5\n", drop_missing=True)


def test_the_rows_that_are_left_out_are_named():
    done = CliRunner().invoke(main, ["info", "-", "--drop-missing"], input=TABLE.format(""))
    assert "3 rows × 2 indicators" in done.stderr and "left out 1 row with a missing value: 'b'" in done.stderr


def test_only_the_chosen_indicators_count():
    assert len(read(TABLE.format(""), drop_missing=True, columns=["q"])) == 4


def test_numbered_rows_keep_their_numbers():
    assert read("p,q\n1.5,2\n,3\n4.5,5\n", drop_missing=True, row_names=False).covers == (("1", "3"),)


def test_colours_stay_with_their_rows():
    order = read("name,p,q,kind\na,1,2,x\nb,,3,y\nc,4,5,z\nd,6,1,x\n", drop_missing=True, color_by="kind")
    assert order._marks.colors["a"] == order._marks.colors["d"] != order._marks.colors["c"]


@pytest.mark.parametrize("cell", ["<5", "12 kg", "high", "#3"])
def test_a_damaged_number_is_not_missing(cell):
    for options in ({}, {"drop_missing": True}):
        with pytest.raises(DiametralError, match="is not a number") as caught:
            read(TABLE.format(cell), **options)
        assert "--drop-missing" not in str(caught.value)


def test_it_is_not_offered_where_it_would_leave_nothing():
    text = "name,p,q,r\na,1,NA,2\nb,2,NA,3\nc,5,4,NA\n"
    with pytest.raises(DiametralError) as caught:
        read(text)
    assert "--drop-missing" not in str(caught.value)
    with pytest.raises(DiametralError, match="every row has a missing value, most of them in column 'q'"):
        read(text, drop_missing=True)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("digraph { a -> b }", {}),
        ("a b\nb c\n", {}),
        (TABLE.format(""), {"scale": "nominal"}),
        (TABLE.format(""), {"format": "cross"}),
    ],
)
def test_it_is_not_ignored_elsewhere(text, options):
    with pytest.raises(DiametralError, match="--drop-missing"):
        read(text, drop_missing=True, **options)


@pytest.mark.parametrize("kind", [float, "Float64", object])
def test_data_frames(kind):
    frame = pandas.DataFrame({"p": [1.5, None, 4, 2], "q": [2, 3, 5, 7]}, list("abcd"), dtype=kind)
    assert set(Poset.from_indicators(frame, drop_missing=True).covers) == COVERS
    assert len(Poset.from_indicators(frame, columns=["q"], drop_missing=True)) == 4
    with pytest.raises(DiametralError, match=r"row 'b', column 'p'.*drop_missing=True"):
        Poset.from_indicators(frame)
