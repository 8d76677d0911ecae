"""Python takes what is unambiguous, and otherwise names the call that is needed."""

import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import networkx
import numpy
import pytest

import diametral
from diametral import Context, DiametralError, Poset, draw, families, solve, verify
from diametral.drawing.typesetting import math_text

CHEVRON = families.chevron()


def test_a_mapping_is_adjacency():
    assert Poset.from_relations({"ab": ["cd"], "cd": ["ef"], "z": []}).names == ("ab", "cd", "z", "ef")
    assert Poset.from_relations({(0, 0): [(0, 1)]}).covers == (((0, 0), (0, 1)),)
    graph = networkx.DiGraph([(1, 2)])
    for mapping in ({(1, 2): 0.5}, graph.edges, graph.adj, networkx.to_dict_of_lists(graph)):
        assert Poset.from_relations(mapping).covers == ((1, 2),)
    with pytest.raises(DiametralError, match="'ab' needs a list"):
        Poset.from_relations({"ab": "cd"})


def test_numpy_numbers():
    plain = solve(CHEVRON, seed=3, threads=2, work_limit=5)
    assert solve(CHEVRON, seed=numpy.int64(3), threads=numpy.int32(2), work_limit=numpy.int64(5)) == plain
    assert draw(plain, seed=numpy.int64(3), threads=numpy.uint8(1)).pos == draw(plain, seed=3, threads=1).pos
    with pytest.raises(DiametralError, match="whole number"):
        solve(CHEVRON, threads=1.5)


def test_what_stands_for_an_order(tmp_path):
    diametral.write(CHEVRON, path := tmp_path / "order.txt")
    for given in (path, str(path), "chevron", CHEVRON.to_networkx()):
        assert solve(given).diameter == 6 and diametral.dimension(given).dimension == 3
        assert draw(given, layout="grid").false_comparabilities == 1 and verify(given, solve(given))
    assert solve(Context("ab", "mn", ["am", "bn"])).elements == 4
    draw(path).save(layout := tmp_path / "layout.json")
    assert verify(path, layout) and draw(layout).pos == diametral.read_drawing(layout).pos


@pytest.mark.parametrize(
    "opening",
    [
        "from diametral import Poset; order = Poset.from_permutation([2, 1])",
        "import diametral.families; order = diametral.families.antichain(2)",
    ],
)
def test_an_order_shows_itself_in_a_notebook_however_it_was_made(opening):
    """The hook is attached from above, so this needs a Python that has imported nothing else."""
    program = f"{opening}; print(order._repr_svg_().count('<svg'))"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "1\n"


@pytest.mark.parametrize(
    ("call", "way"),
    [
        (lambda: solve([(1, 2)]), "Poset.from_relations"),
        (lambda: draw({1: [2]}), "Poset.from_relations"),
        (lambda: solve(numpy.eye(2)), "Poset.from_matrix"),
        (lambda: solve(networkx.Graph([(1, 2)])), "undirected"),
        (lambda: verify(CHEVRON, 6), "needs a result"),
        (lambda: verify(CHEVRON, diametral.ranks(CHEVRON)), "needs a result"),
        (lambda: solve(CHEVRON, start=6), "start must be"),
        (lambda: solve(CHEVRON, start={"pair": [[[]], []]}), "start must be"),
    ],
)
def test_the_call_is_named(call, way):
    with pytest.raises(DiametralError, match=way):
        call()


def test_starts(tmp_path):
    best = solve(order := families.levels(5, [2, 3]))
    best.save(path := tmp_path / "best.json")
    for start in (best, best.pair, best.to_dict(), path):
        assert solve(order, start=start, work_limit=0).lower_bound == 130


@pytest.mark.parametrize("suffix", ["pdf", "png", "svg"])
def test_matplotlibs_settings_and_ours_stay_apart(suffix, tmp_path):
    def saved(number):
        drawing.save(path := tmp_path / f"{number}.{suffix}")
        return path.read_bytes()

    drawing = draw(families.chains([2, 1]), labels=lambda x: f"$x_{x}$ y", math=True)
    usual = saved(0)
    math_text.outline.cache_clear()
    with matplotlib.rc_context(
        {"font.weight": "bold", "scatter.marker": "s", "savefig.bbox": "tight", "pdf.fonttype": 3}
    ):
        before = dict(matplotlib.rcParams.copy())
        with ThreadPoolExecutor(2) as pool:
            assert set(pool.map(saved, range(6))) == {usual}
        assert dict(matplotlib.rcParams.copy()) == before


@pytest.mark.parametrize(
    "call",
    [
        lambda: Poset.from_relations([{"a", "b"}]),
        lambda: Poset.from_relations([("a", "b"), frozenset("bc")]),
        lambda: Poset.from_permutation({1, 2}),
        lambda: Poset.from_indicators([{1, 2}, {3, 4}]),
        lambda: Poset.from_matrix([[0, 1], [0, 0]], {"a", "b"}),
        lambda: Context("ab", "ab", [{"a", "b"}]),
        lambda: Context.from_table([["S"], ["L"]], scale={0: ("ordinal", {"S", "L"})}),
        lambda: diametral.distance({"a", "b"}, "ab"),
        lambda: diametral.downsets.conjugate(families.antichain(2), set(families.antichain(2))),
    ],
)
def test_a_set_has_no_sequence(call):
    with pytest.raises(DiametralError, match=r"is the set .* give a tuple or a list"):
        call()


def test_what_is_a_pair():
    assert Poset.from_relations(["ab", ["b", "c"], iter("cd"), numpy.array(["d", "e"])]).names == tuple("abcde")
    assert Poset.from_relations({(frozenset(), frozenset("a"))}).names == ("{}", "{a}")
    for pair in ({"from": "a", "to": "b"}, (1, 2, 3), 5, ([], 1)):
        with pytest.raises(DiametralError, match="is not a pair"):
            Poset.from_relations([pair])


@pytest.mark.parametrize("limit", ["time_limit", "work_limit"])
@pytest.mark.parametrize("value", [float("nan"), -1, "5"])
def test_a_limit_is_a_number(limit, value):
    for function in (solve, diametral.diverse_extensions, diametral.random_linear_extensions, diametral.ranks):
        with pytest.raises(DiametralError, match="limit must be a number of at least 0"):
            function(CHEVRON, **{limit: value})


def test_a_limit_may_be_past_all_floats():
    with diametral.limits(elements=10**400):
        assert diametral.count_linear_extensions(CHEVRON, max_downsets=10**400) == 22


def test_no_other_limit_is_nan():
    nan = float("nan")
    for call in (
        lambda: diametral.limits(elements=nan).__enter__(),
        lambda: diametral.count_linear_extensions(CHEVRON, max_downsets=nan),
        lambda: diametral.ranks(CHEVRON, max_downsets=nan),
        lambda: verify(CHEVRON, solve(CHEVRON), time_limit=nan),
    ):
        with pytest.raises(DiametralError, match=r"must be a number.*, not nan"):
            call()


def test_a_label_need_not_be_a_string():
    order = Poset.from_relations(["ab", "bc", "cb", "cd"], labels={"a": 0, "b": 2.5, "d": None}, merge_cycles=True)
    assert solve(order).to_dict()["labels"] == {"a": "0", "b, c": "2.5, c"}
    assert ">2.5, c<" in draw(order, layout="grid")._repr_svg_()


def test_sums_keep_colours():
    red, blue = (diametral.read(io.StringIO(f"digraph {{ a [color={c}]; a -> b }}")) for c in ("red", "blue"))
    for total in (red.disjoint_sum(blue), red.ordinal_sum(blue)):
        assert [total._marks.color_of(x) for x in total] == ["#ff0000", None, "#0000ff", None]
    table = diametral.read(io.StringIO("name,kind,x,y\na,oak,x,\nb,ash,,x\n"), color_by="kind")
    assert table._marks.legend and CHEVRON.disjoint_sum(table)._marks.legend == table._marks.legend
    assert red.disjoint_sum(table)._marks.legend is None


def test_no_limit_is_negative():
    for call in (
        *(diametral.limits(**{name: -1}).__enter__ for name in ("bytes", "nesting", "elements", "concepts")),
        lambda: diametral.random_linear_extensions(CHEVRON, 3, max_downsets=-1),
        lambda: verify(CHEVRON, solve(CHEVRON), time_limit=-1),
    ):
        with pytest.raises(DiametralError, match="must be a number of at least 0, not -1"):
            call()
