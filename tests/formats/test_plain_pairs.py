"""Lists of plain pairs have a quick reader. It must read them just as the reader of all lines does."""

import io
import random

import pytest

from diametral import DiametralError, _core
from diametral.formats.options import Options
from diametral.formats.reading import load
from diametral.formats.rows import lines
from diametral.formats.text import source
from diametral.order import numbered

TOPS = ["", "", "# a note\n\n", "from to\n", "child parent\n", "my graph\n\nsource target\n", "7 6\n", "u v\n", "x y\n"]
NAMES = [list("abcdefgh"), list("01234567"), ["n1", "N1", "é", "a.b", "a.", "_", "to", "字"], list(map(str, range(40)))]


def outcome(text, options):
    try:
        reading = load(io.StringIO(text), options := Options(**options))
    except DiametralError as error:
        return str(error)
    return (
        reading.order.elements,
        reading.order.covers,
        reading.description,
        options.notes,
        list(reading.order._marks.arcs or ()),
    )


@pytest.mark.parametrize("options", [{}, {"header": True}, {"header": False}, {"dual": True, "merge_cycles": True}])
def test_both_readers_agree(options, monkeypatch):
    generator, texts = random.Random(0), []
    for _ in range(150):
        names = generator.choice(NAMES)
        places = (generator.choices(range(len(names)), k=2) for _ in range(generator.choice([0, 1, 2, 6, 12])))
        ends = (sorted(pair) if generator.random() < 0.95 else pair for pair in places)
        rows = (
            names[x] + generator.choice(["  ", " "]) + names[y] + generator.choice(["", "", " ", "\n"]) for x, y in ends
        )
        texts.append(generator.choice(TOPS) + "\n".join(rows) + generator.choice(["", "\n", "\n", "\nlone\n"]))
    quick, taken = lines.plain_pairs, []
    monkeypatch.setattr(source, "_CHUNK", 9)
    monkeypatch.setattr(numbered, "_BATCH", 5)
    monkeypatch.setattr(lines, "plain_pairs", lambda document: taken.append(quick(document)) or taken[-1])
    outcomes = [outcome(text, options) for text in texts]
    monkeypatch.setattr(lines, "plain_pairs", lambda document: None)
    assert outcomes == [outcome(text, options) for text in texts] and sum(map(bool, taken)) > 75


def test_words_are_numbered_as_they_first_come():
    generator, vocabulary, expected = random.Random(0), _core.Vocabulary(), {}
    for _ in range(5):
        words = ["".join(generator.choices("abé", k=generator.randint(1, 7))) for _ in range(2000)]
        text = "".join(word + generator.choice([" ", "\n", " \n "]) for word in words)[:-1]
        assert vocabulary.number(text).tolist() == [expected.setdefault(word, len(expected)) for word in words]
    assert vocabulary.words.split() == list(expected) and len(vocabulary) == len(expected)
