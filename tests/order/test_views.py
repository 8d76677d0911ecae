"""Each view is an induced suborder of the whole lattice, which is found here from the definition."""

import io
import json
import random
import re
from itertools import combinations, product

import brute
import geometry
import pytest
from click.testing import CliRunner

import diametral
from diametral import Context, DiametralError, LimitError, families
from diametral.cli import main


def random_context(seed, objects=None, attributes=None, density=0.5):
    generator = random.Random(seed)
    objects = [f"g{i}" for i in range(objects or generator.randrange(9))]
    attributes = [f"m{j}" for j in range(attributes or generator.randrange(7))]
    return objects, attributes, {cross for cross in product(objects, attributes) if generator.random() < density}


def burmeister(objects, attributes, crosses):
    rows = ["".join(".X"[(g, m) in crosses] for m in attributes) for g in objects]
    return "\n".join(["B", "", str(len(objects)), str(len(attributes)), "", *objects, *attributes, *rows, ""])


@pytest.mark.parametrize("seed", range(60))
def test_views_are_induced_suborders(seed):
    objects, attributes, crosses = random_context(seed)

    def extent(chosen):
        return frozenset(g for g in objects if all((g, m) in crosses for m in chosen))

    whole = {extent(part) for k in range(len(attributes) + 1) for part in combinations(attributes, k)}
    own = {m: extent([m]) for m in attributes} | {
        g: extent([m for m in attributes if (g, m) in crosses]) for g in objects
    }
    context, generator = Context(objects, attributes, crosses), random.Random(seed)
    for _ in range(12):
        least, aoc = generator.choice([None, None, 0, 1, 2, 3, 99]), generator.random() < 0.3
        above, below = (generator.choice([None] * (len(own) + 1) + list(own)) for _ in "ab")
        wanted = {
            e for e in whole
            if len(e) >= (least or 0) and (not aoc or e in own.values()) and own.get(above, e) <= e <= own.get(below, e)
        }  # fmt: skip
        view = context.lattice(min_support=least, aoc=aoc, above=above, below=below)
        extents = {c: frozenset(c.extent) for c in view}
        assert sorted(extents.values(), key=sorted) == sorted(wanted, key=sorted)
        assert {(extents[a], extents[b]) for a, b in brute.relation(view)} == {
            (a, b) for a in wanted for b in wanted if a < b
        }
        assert view == context.lattice().induced(view)
        for c in view:  # Every object and attribute is accounted for: it labels a concept below, or above.
            assert extent(c.intent) == extents[c]
            assert {g for d in view if extents[d] <= extents[c] for g in d.own_objects} == extents[c]
            assert {m for d in view if extents[d] >= extents[c] for m in d.own_attributes} == set(c.intent)
        if least is None and not aoc:
            assert (
                context.lattice().interval(above, below)
                == view
                == context.lattice().dual().interval(below, above).dual()
            )


@brute.edge_cases
def test_intervals_of_any_order(order):
    less = brute.relation(order) | {(x, x) for x in order}
    assert order.interval() == order
    for low, high in product([None, *order], repeat=2):
        kept = [x for x in order if (low is None or (low, x) in less) and (high is None or (x, high) in less)]
        assert order.interval(low, high) == order.induced(kept)


def test_names():
    assert diametral.read("boolean:3", above="{1,2}").names == ("{1, 2}", "{1, 2, 3}")
    assert diametral.read("divisors:12", above="4", dual=True).names == ("4", "2", "1")
    assert diametral.read(io.StringIO('digraph { a -> b -> c; b [label="Bee"] }'), below="Bee").names == ("a", "b")
    assert diametral.read(io.StringIO("n,p,q\na,1,1\nb,2,2\nc,2,2\n"), above="c").names == ("b, c",)
    context = Context("xy", ["x", "a, b"], [("x", "a, b"), ("y", "x")])
    assert context.lattice(above="object:x").names == context.lattice(above="{a, b}").names == ("{a, b}", "{}")
    assert context.lattice(above="attribute:x").names == ("{x}", "{}")
    for wrong, message in (("x", "'object:x' or 'attribute:x'"), ("a b", "closest: 'a, b'"), ("{z}", "no object")):
        with pytest.raises(DiametralError, match=message):
            context.lattice(above=wrong)
    with pytest.raises(DiametralError, match="no element 'q'"):
        families.chevron().interval("q")


def test_supports():
    chain = Context(range(100), range(100), ((g, m) for g in range(100) for m in range(g + 1)))
    assert [len(chain.lattice(min_support=s)) for s in (7, "7", "7%", 0.07, "6,5 %", "100%", 0)] == [94] * 5 + [1, 100]
    for wrong in (-1, "0.5", "101%", 1.5, "few", float("nan")):
        with pytest.raises(DiametralError, match="the support"):
            chain.lattice(min_support=wrong)
    with pytest.raises(DiametralError, match="for concept lattices"):
        diametral.read("chevron", aoc=True)


def test_the_whole_lattice_is_not_built():
    context = Context(range(40), range(40), ((g, m) for g in range(40) for m in range(40) if g != m))
    with diametral.limits(concepts=1000):
        assert len(context.lattice(min_support=38)) == 1 + 40 + 780 and len(context.lattice(aoc=True)) == 80
        assert len(context.lattice(above="{1, 2, 3}")) == 8
        with pytest.raises(LimitError, match="--min-support"):
            context.lattice()


def run(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def test_every_command_sees_the_same_order(tmp_path):
    (folder := tmp_path / "in").mkdir()
    (path := folder / "c.cxt").write_text(burmeister(*random_context(3, 9, 5)))
    view, size = ["--min-support", "30%"], len(diametral.read(path, min_support=3))
    run("solve", path, *view, "-o", tmp_path / "r.json")
    run("draw", path, *view, "-o", tmp_path / "l.json")
    run("survey", folder, *view, "--workers", 1, "-o", tmp_path / "s.json")
    for name in "rls":
        assert json.loads((tmp_path / f"{name}.json").read_text())["elements"] == size < len(diametral.read(path))
        run("verify", path, tmp_path / f"{name}.json", *view)
        run("verify", path, tmp_path / f"{name}.json", status=1)
    assert json.loads(run("solve", "antichain:30", "--downsets", "--above", "1", "--json").stdout)["elements"] == 2


def test_counts_and_shares():
    lattice = Context(range(8), "m", [(g, "m") for g in range(3)]).lattice()
    for mode, amounts in (("counts", ["3", "8"]), ("shares", ["38%", "100%"])):
        layout = diametral.draw(lattice, labels=mode).to_dict()
        assert [line for n in layout["nodes"] for x in n["labels"] for line in x["lines"]] == ["m", *amounts]
        assert diametral.read_drawing(io.StringIO(json.dumps(layout))).to_dict() == layout


def test_draw_proposes_a_support_that_fits(tmp_path):
    (path := tmp_path / "c.cxt").write_text(burmeister(*random_context(0, 200, 13, 0.35)))
    said = run("draw", path, "--time-limit", 0.1, "-o", tmp_path / "x.dot").stderr
    again = run("draw", path, *re.search(r"--min-support \d+", said)[0].split(), "-o", tmp_path / "x.json")
    layout = json.loads((tmp_path / "x.json").read_text())
    assert geometry.type_size(layout["style"]["font_size"], geometry.size(layout)) >= 7 and layout["elements"] > 10
    assert layout["style"]["labels"] == "counts" and "cannot hold" not in again.stderr
