"""Random orders, contexts and tables, in every notation: each comes back the same, or gets a question.

Every option that a question offers must give a reading, and one of them the order that was written. Renaming the
elements changes nothing in that.
"""

import random
import re
from itertools import combinations, count, islice

import brute
import notations
import pytest
from inputs import answers, read, shape

from diametral import DiametralError

ROUNDS = 150


def comes_back(data, is_right, *, may_refuse=False):
    """Whether it did so without a question. If it `may_refuse`, any message will do whose options give readings."""
    try:
        order = read(data)
    except DiametralError as error:
        offered = answers(str(error))
        if not offered and re.search("'(b:|A -)' is not understood", str(error)):
            return False  # Such names need quotation marks.
        if may_refuse:
            for options in offered:
                read(data, **options)
            return False
        assert offered, (data, error)
        assert any([is_right(read(data, **options)) for options in offered]), (data, error)  # noqa: C419
        return False
    assert is_right(order), (data, shape(order))
    return True


def some_names(generator, least, most, but=None):
    """Beside values, coordinates would be numbers with a decimal comma."""
    kinds = [names for kind, names in notations.NAMES.items() if kind != but]
    return generator.sample(generator.choice(kinds), generator.randint(least, most))


def renamed(generator, least, most, but=None):
    """Some names of one family, among bland ones."""
    size, family = generator.randint(least, most), generator.choice(notations.FAMILIES)
    names = generator.sample(family, generator.randint(1, min(size, len(family))))
    return generator.sample(names + notations.BLAND[: size - len(names)], size)


def order_cases(notation, rounds, naming=some_names):
    """So many, though a notation may be unable to write some names."""
    return islice(_order_cases(notation, naming), rounds)


def _order_cases(notation, naming):
    for seed in count():
        generator = random.Random(seed)
        names = naming(generator, 3, 8)
        arcs = [(names[a], names[b]) for a, b in brute.random_order(len(names), seed).covers]
        generator.shuffle(arcs)
        if arcs and (data := notation(names, arcs, generator)):
            yield data, lambda order, wanted=(set(names), set(arcs)): shape(order) == wanted


def concepts(objects, crosses):
    """The extents, from the definition."""
    columns = [{g for g, cross in zip(objects, column, strict=True) if cross} for column in zip(*crosses, strict=True)]
    chosen = (part for size in range(len(columns) + 1) for part in combinations(columns, size))
    return {frozenset(set(objects).intersection(*part)) for part in chosen}


def has_extents(extents):
    return lambda order: all(hasattr(c, "extent") for c in order) and {frozenset(c.extent) for c in order} == extents


def random_context(generator, naming=some_names):
    objects, attributes = naming(generator, 3, 7, but="coordinates"), naming(generator, 3, 5)
    crosses = [[generator.random() < 0.5 for _ in attributes] for _ in objects]
    for row in crosses:  # A row or column with nothing in it cannot be told from an empty line.
        row[generator.randrange(len(row))] = True
    for j in range(len(attributes)):
        generator.choice(crosses)[j] = True
    return objects, attributes, crosses


def cross_table_cases(rounds, naming=some_names):
    for seed in range(rounds):
        generator = random.Random(seed)
        objects, attributes, crosses = random_context(generator, naming)
        marks = generator.choice([("0", "1"), ("", "X"), ("no", "yes"), ("FALSE", "TRUE"), (".", "x")])
        values = [[marks[cross] for cross in row] for row in crosses]
        data, shown, _ = notations.table_of_objects(objects, attributes, values, generator)
        yield data, has_extents(concepts(shown, crosses))


def indicator_cases(rounds, naming=some_names):
    for seed in range(rounds):
        generator = random.Random(seed)
        names = naming(generator, 3, 8, but="coordinates")
        headings = generator.choice(
            [["lead", "zinc", "tin", "iron"], ["q1", "q2", "q3", "q4"], ["2019", "2020", "2021"]]
        )
        headings = headings[: generator.randint(2, 4)]
        top, scale = generator.choice([(9, 1), (900, 1), (900, 4)])
        values = list({tuple(generator.randint(2, top) / scale for _ in headings): None for _ in names})
        names = names[: len(values)]
        cells = [[f"{value:g}" for value in row] for row in values]
        data, shown, header = notations.table_of_objects(names, headings, cells, generator)
        if not header and len(headings) == 2 and shown is not names:
            continue  # Two bare columns of numbers are an edge list.
        profile = dict(zip(shown, values, strict=True))

        def is_right(order, profile=profile):
            return set(order.names) == set(profile) and all(
                order.less(x, y) == (x != y and all(a <= b for a, b in zip(profile[x], profile[y], strict=True)))
                for x in order
                for y in order
            )

        yield data, is_right


# The share that must come back without a question. Square tables, pairs in braces and lists under made-up headings are
# always ambiguous, and so is a name without a row beside rows that list nothing.
UNASKED = {
    "schedule": 0.6,
    "matrix": 0,
    "packages": 0.3,
    "pairs_in_brackets": 0.7,
    "bare_adjacency": 0.6,
    "arrows_to_lists": 0.9,
    "edge_table": 0.7,
}
ASKED_FOR_NAMES = 0.1  # The further share that names which invite guesses may cost.


@pytest.mark.parametrize("notation", notations.OF_ORDERS, ids=lambda notation: notation.__name__)
def test_orders(notation):
    unasked = [comes_back(*case) for case in order_cases(notation, ROUNDS)]
    assert sum(unasked) >= UNASKED.get(notation.__name__, 0.9) * ROUNDS


@pytest.mark.parametrize("notation", notations.OF_ORDERS, ids=lambda notation: notation.__name__)
@pytest.mark.slow
def test_renaming_gives_the_same_order_or_a_question(notation):
    unasked = [comes_back(*case, may_refuse=True) for case in order_cases(notation, ROUNDS, renamed)]
    assert sum(unasked) >= (UNASKED.get(notation.__name__, 0.9) - ASKED_FOR_NAMES) * ROUNDS


@pytest.mark.parametrize("naming", [some_names, renamed])
@pytest.mark.parametrize("cases", [cross_table_cases, indicator_cases])
@pytest.mark.slow
def test_tables(cases, naming):
    unasked = [comes_back(*case, may_refuse=naming is renamed) for case in cases(4 * ROUNDS, naming)]
    assert sum(unasked) >= 0.6 * len(unasked) > ROUNDS


@pytest.mark.parametrize("notation", [notations.burmeister, notations.conexp, notations.json_context])
@pytest.mark.parametrize("naming", [some_names, renamed])
def test_contexts(notation, naming):
    for seed in range(ROUNDS):
        objects, attributes, crosses = random_context(random.Random(seed), naming)
        assert comes_back(notation(objects, attributes, crosses), has_extents(concepts(objects, crosses)))


def test_fimi():
    for seed in range(ROUNDS):
        _, _, crosses = random_context(random.Random(seed))
        if any(sum(row) > 2 for row in crosses):  # Or else it is an edge list.
            data = "".join(" ".join(str(j) for j, cross in enumerate(row) if cross) + "\n" for row in crosses)
            comes_back(data, has_extents(concepts([str(i + 1) for i in range(len(crosses))], crosses)))


def test_sets():
    for seed in range(ROUNDS):
        generator = random.Random(seed)
        members = generator.choice(["uvwxyz", range(6)])
        family = {frozenset(generator.sample(members, generator.randrange(5))) for _ in range(generator.randint(3, 9))}
        written = ["{" + ", ".join(map(str, sorted(members))) + "}" for members in sorted(family, key=sorted)]
        data = generator.choice(["\n".join(written), "{" + ", ".join(written) + "}", "[" + ",\n".join(written) + "]"])
        comes_back(
            data,
            lambda order, f=family: (
                set(order) == f and brute.relation(order) == {(a, b) for a in f for b in f if a < b}
            ),
        )


def test_divisibility():
    for seed in range(ROUNDS):
        generator = random.Random(seed)
        factor = generator.choice([1, 10**30])
        numbers = [factor * number for number in generator.sample(range(40), generator.randint(1, 12))]
        order = read(generator.choice(["\n", " ", ", "]).join(map(str, numbers)), format="divisibility")
        assert set(order) == set(numbers)
        assert brute.relation(order) == {(a, b) for a in numbers for b in numbers if a and a != b and b % a == 0}
