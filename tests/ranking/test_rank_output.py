"""Ranks as tables and as plots."""

import csv
import io
import json
import re
from itertools import pairwise
from xml.etree import ElementTree

import brute
import pandas
import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure

import diametral
from diametral import Poset, families, ranks
from diametral.cli import main
from diametral.drawing import page_size
from diametral.drawing.writers import rank_plots
from diametral.order.marks import Marks

# The twins dominate `low`, as does `odd`. So the places are 1 for `low`, and 2 or 3 for the others.
TABLE = "name,a,b\nodd,9,1\ntwin 1,5,5\nlow,1,1\ntwin 2,5,5\n"


CARS = "car,year,price,power\ncheap,2001,10,90\ndear,2020,50,90\nweak,2010,20,60\n"


def run(*arguments, stdin=TABLE):
    arguments += ("--higher-is-better", "a,b") if stdin is TABLE and arguments[0] == "-" else ()
    return CliRunner().invoke(main, ["ranks", *map(str, arguments)], input=stdin, catch_exceptions=False)


def test_the_table_begins_with_the_best():
    assert run("-").stdout.splitlines() == [
        "3 elements, exact average places",
        "place 1 is the worst; front 1 is the Pareto front; rank 1 is the best",
        "rows with equal values take one place together, so 4 have 3 places",
        "name    level  front  lowest  highest  average  rank",
        "odd         2      1       2        3     2.50     1",
        "twin 1      2      1       2        3     2.50     1",
        "twin 2      2      1       2        3     2.50     1",
        "low         1      2       1        1     1.00     4",
    ]


def test_each_order_says_which_end_is_place_1():
    turned = run("-", "--dual").stdout.splitlines()
    assert turned[1] == "place 1 is the best; level 1 is the Pareto front; rank 1 is the best"
    assert turned[-1].split() == ["low", "2", "1", "3", "3", "3.00", "4"]
    steps = run("-", stdin="fetch < build < test").stdout.splitlines()
    assert steps[1].startswith("place 1 is the first of an extension") and steps[3].startswith("fetch")
    assert "place 1 is the worst" in run("-", "--json").stderr
    colored = diametral.read(io.StringIO(TABLE), color_by="a", higher_is_better=["a", "b"])
    assert [ranks(x).to_dict()["place_1"] for x in (colored, colored.dual(), colored.dual().dual())] == [
        "worst", "best", "worst",
    ]  # fmt: skip


def test_a_table_is_not_ranked_until_its_directions_are_known(tmp_path):
    for flags in ([], ["--dual"], ["--columns", "2-4"], ["--format", "indicators"], ["--above", "weak"]):
        done = run("-", *flags, stdin=CARS)
        assert done.exit_code == 2 and not done.stdout
        assert re.search("'year', 'price', 'power'.*--higher-is-better.*--lower-is-better", done.stderr)
    (path := tmp_path / "cars.csv").write_text(CARS)
    for given in (path, diametral.read(path, color_by="year")):
        with pytest.raises(diametral.DiametralError, match="higher_is_better="):
            ranks(given)


def test_only_the_columns_with_a_direction_count():
    done = run("-", "--json", "--higher-is-better", "power", "--lower-is-better", "price", stdin=CARS)
    assert [(x["id"], x["front"], x["rank"]) for x in json.loads(done.stdout)["ranks"]] == [
        ("cheap", 1, 1), ("dear", 2, 2), ("weak", 2, 2),
    ]  # fmt: skip
    assert re.search("left out[^;]*'year'", done.stderr)
    for flags, message in (
        (["--lower-is-better", "power"], "both --higher-is-better and --lower-is-better name 'power'"),
        (["--columns", "price,power"], "--columns has 'price'"),
        (["--columns", "year", "--lower-is-better", "year"], "names 'power', which is not among"),
        (["--higher-is-better", "speed"], "there is no column 'speed'"),
    ):
        assert message in run("-", "--higher-is-better", "power", *flags, stdin=CARS).stderr
    assert "only in tables" in run("chevron", "--higher-is-better", "a", stdin="").stderr


@pytest.mark.parametrize(
    "table",
    [
        ",model,price,mpg\n0,Golf,3,1\n1,Polo,2,2\n2,Up,1,3\n",
        "make,model,price,mpg\nVW,Golf,3,1\nVW,Polo,2,2\nVW,Up,1,3\n",
    ],
)
def test_directions_do_not_change_the_names(table):
    done = run("-", "--json", "--higher-is-better", "mpg", "--lower-is-better", "price", stdin=table)
    assert [x["id"] for x in json.loads(done.stdout)["ranks"]] == ["Up", "Polo", "Golf"]


def test_a_data_frame_takes_the_same_directions():
    ways = {"higher_is_better": ["power"], "lower_is_better": ["price"]}
    frame = pandas.read_csv(io.StringIO(CARS), index_col=0)
    assert Poset.from_indicators(frame, **ways) == diametral.read(io.StringIO(CARS), **ways)
    with pytest.raises(diametral.DiametralError, match="does not go with"):
        Poset.from_indicators(frame, higher_is_better=["price"], lower_is_better=["price"])


def test_rows_that_all_tie_say_what_to_try():
    table = "name,a,b\nx,1,3\ny,2,2\nz,3,1\n"
    assert "no two rows are comparable" in run("-", "--higher-is-better", "a,b", stdin=table).stdout
    assert "fewer columns" in run("-", "--higher-is-better", "a,b", "--csv", stdin=table).stderr
    assert "comparable" not in run("-", "--lower-is-better", "b", stdin=table).output


def test_what_has_not_settled_is_empty_in_every_output(tmp_path):
    edges = "".join(f"{a}_{i} {b}_{j}\n" for (a, i), (b, j) in brute.grid(2, 120).covers)
    files = [x for suffix in ("csv", "json", "svg") for x in ("-o", tmp_path / f"ranks.{suffix}")]
    done = run("-", "--max-downsets", 1, "--work-limit", 0, *files, stdin=edges)
    assert done.stdout.splitlines()[4].endswith(" -") and "--time-limit" in done.stderr
    assert (tmp_path / "ranks.csv").read_text().splitlines()[2] == '"0_1",2,120,2,3,,,'
    record = json.loads((tmp_path / "ranks.json").read_text())
    assert [x["average"] for x in record["ranks"]] == [1, *[None] * 238, 240]
    frame = ranks(brute.grid(2, 120), max_downsets=1, time_limit=None, work_limit=0).to_frame()
    assert frame.isna().sum().tolist() == [0, 0, 0, 0, 238, 238, 240]


def test_json():
    record = json.loads(run("-", "--json", "--pairs").stdout)
    figures = {"level": 2, "front": 1, "lowest": 2, "highest": 3, "average": 2.5, "error": 0, "rank": 1}
    assert record["exact"] is True and len(record["ranks"]) == record["elements"] == 3
    assert record["ranks"][:2] == [
        {"id": "odd", **figures},
        {"id": "twin 1, twin 2", **figures, "members": ["twin 1", "twin 2"]},
    ]
    assert record["pairs"] == [{"a": "odd", "b": "twin 1, twin 2", "share": 0.5, "error": 0}]


def test_csv_and_the_data_frame_have_a_line_for_each_row(tmp_path):
    printed = run("-", "--csv", "--pairs", "-o", path := tmp_path / "ranks.csv").stdout
    table = pandas.read_csv(io.StringIO(TABLE), index_col=0)
    found = ranks(Poset.from_indicators(table), pairs=True)
    frame = found.to_frame()
    assert path.read_text() == printed and pandas.read_csv(path, index_col=0).equals(frame)
    assert table.join(frame)["average"].tolist() == [2.5, 2.5, 1, 2.5] and found["twin 2"] == found["twin 1"]
    assert frame["before odd"].to_dict() == {"odd": 0, "twin 1": 0.5, "twin 2": 0.5, "low": 1}
    assert frame["before twin 1"].to_dict() == {"odd": 0.5, "twin 1": 0, "twin 2": 0.5, "low": 1}
    assert [found.share("twin 1", x) for x in ("twin 1", "twin 2", ("twin 1", "twin 2"))] == [0, 0.5, 0]
    assert frame["rank"].equals(frame["average"].rank(method="min", ascending=False).astype(int))


def test_pairs_and_errors_in_the_terminal():
    lines = run("-", "--pairs", stdin="a < b\nc\n").stdout.splitlines()
    assert lines[-3:] == ["incomparable pairs: 2", "0.667  a before c", "0.667  c before b"]
    lines = run("chevron", "--pairs", "--max-downsets", 1, "--work-limit", 0).stdout.splitlines()
    assert "standard errors of up to 0.00" in lines[0] and lines[2].endswith("error") and " ± 0.00" in lines[-1]


def test_labels_and_ids():
    labelled = 'digraph { 1 [label="fetch it"]; 1 -> 2 }'
    assert [run("-", *flag, stdin=labelled).stdout.splitlines()[3][:8] for flag in ([], ["--ids"])] == [
        "fetch it",
        "1       ",
    ]
    record = json.loads(run("-", "--json", stdin=labelled).stdout)
    assert record["ranks"][0]["id"] == "1" and record["labels"] == {"1": "fetch it"}


def test_names_stay_text(tmp_path):
    found = ranks(brute.awkward_order().disjoint_sum(Poset.from_relations([("=1+1", "two\nlines\0")])), pairs=True)
    for name in ("ranks.svg", "ranks.csv"):
        found.save(tmp_path / name)
    texts = {node.text for node in ElementTree.parse(tmp_path / "ranks.svg").iter("{http://www.w3.org/2000/svg}text")}
    assert texts >= {*brute.AWKWARD_NAMES, "=1+1", "two lines\ufffd"}
    rows = list(csv.reader(io.StringIO((tmp_path / "ranks.csv").read_text(encoding="utf-8"))))
    assert {row[0] for row in rows[1:]} == {*brute.AWKWARD_NAMES, "'=1+1", "two\nlines\0"}
    assert len(str(found).splitlines()) == 3 + len(found)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-o", "ranks.tex"], "end its name in one of .csv, .json, .pdf, .svg, .png"),
        (["-o", "nowhere/ranks.csv"], "its folder does not exist"),
        (["--size", "9x9"], "--size is for a plot"),
        (["--csv", "--json"], "does not go with"),
    ],
)
def test_bad_options_are_refused_before_the_input_is_read(flags, message):
    done = run("-", *flags, stdin="")
    assert done.exit_code == 2 and message in done.stderr


@brute.edge_cases
def test_plots_of_the_edge_cases(order, tmp_path):
    for suffix, opening in (("pdf", b"%PDF"), ("png", b"\x89PNG"), ("svg", b"<?xml")):
        ranks(order).save(path := tmp_path / f"ranks.{suffix}")
        assert path.read_bytes().startswith(opening)
    before = path.read_bytes()
    ranks(order).save(path)
    assert path.read_bytes() == before


def test_the_plot_shows_the_figures():
    found = ranks(diametral.read(io.StringIO(TABLE), higher_is_better=["a", "b"]))
    ax = found.plot(Figure().subplots())
    possible, likely, dots = ax.collections[:3]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["odd", "twin 1, twin 2", "low"]
    assert dots.get_offsets()[:, 0].tolist() == [2.5, 2.5, 1] and ax.get_xlabel() == "place, from worst to best"
    for lines in (possible, likely):
        assert [line[:, 0].tolist() for line in lines.get_segments()] == [[1.5, 3.5], [1.5, 3.5], [0.5, 1.5]]


@pytest.mark.parametrize("size", ["16x22cm", "8x10cm"])
@pytest.mark.parametrize("n", [12, 58, 300])
def test_all_text_is_legible_and_on_the_page(n, size):
    order = Poset.from_relations([], [f"{'long name ' * (i % 9)}{i}" for i in range(n)])
    page = page_size.parse(size)
    ax = rank_plots._axes(ranks(order._marked(Marks(worst="bottom")))._chart(ids=False), page, Figure)
    ax.figure.draw_without_rendering()
    names, whole = ax.get_yticklabels(), ax.figure.bbox
    assert all(ax.figure.get_size_inches() * 72 <= [side + 1e-6 for side in page])
    for text in (*names, *ax.get_xticklabels(), ax.xaxis.label, *ax.get_legend().get_texts()):
        box = text.get_window_extent()
        assert text.get_size() >= 6 and whole.contains(*box.min) and whole.contains(*box.max)
    assert not any(a.get_window_extent().overlaps(b.get_window_extent()) for a, b in pairwise(names))
    assert len({name.get_text() for name in names}) == len(names)


def test_the_size_that_is_offered_names_all_rows(tmp_path):
    said = run("antichain:100", "-o", path := tmp_path / "ranks.svg").stderr
    named, size = re.search(r"names the first (\d+) rows; --size (\S+) has room", said).groups()
    assert f">{100 - int(named)} more<" in path.read_text()
    assert run("antichain:100", "-o", path, "--size", size).stderr == ""
    assert all(f">{name}<" in path.read_text() for name in families.antichain(100).names)


def test_long_names_stay_apart_and_leave_the_figures_aligned():
    places = ["North", "South", "South East Upper Valley", "South East Lower Valley"]
    names = [f"Regional Hospital Trust of the Greater District {x} (acute and intensive care division)" for x in places]
    found = ranks(Poset.from_relations([], [*names, "x"]))
    shown = [label.get_text() for label in found.plot(Figure((4, 3)).subplots()).get_yticklabels()]
    assert len(set(shown)) == 5 and shown[0].startswith("…North") and "Lower" in shown[3]
    assert {line.index("3.00") for line in str(found).splitlines()[3:]} == {34}


def test_many_equal_rows_are_counted_in_the_plot():
    ax = ranks(Poset.from_indicators([[1, 1]] * 9 + [[0, 0]])).plot(Figure().subplots())
    assert [label.get_text() for label in ax.get_yticklabels()] == ["0 and 8 more", "9"]
