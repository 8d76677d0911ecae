"""The driver of the layouts, and how it compares figures."""

from random import Random

import pytest

from diametral import families
from diametral.drawing.layout.annealing import Figure, Freedom, LabelScheme
from diametral.drawing.layout.attempts import LayoutRun, best_attempt
from diametral.drawing.layout.effort import score_of
from diametral.drawing.layout.penalties import Penalties
from diametral.drawing.scene import Frame, Node, Style
from diametral.drawing.sketch import Sketch


@pytest.mark.parametrize("threads", [1, 2])
def test_only_the_two_best_attempts_are_finished_and_the_better_wins(threads):
    def best(**stages):
        scores = [30, None, 10, 40, 20]
        return best_attempt(LayoutRun(0, threads), count=5, start=lambda i, _: scores[i], score=float, **stages)

    finished = {10: 5, 20: 0, 30: -1, 40: -2}.get
    assert best() == 10
    assert best(late=[finished]) == 0
    assert best(early=[finished]) == -2
    assert best(select=lambda attempts: attempts[:2], late=[finished]) == -1
    assert best(late=[{20: 25}.get]) == 25
    assert best(late=[{}.get]) is None


def test_each_attempt_has_random_numbers_of_its_own():
    def drawn(seed, threads):
        seen = []
        run = LayoutRun(seed, threads)
        best_attempt(run, count=4, start=lambda _, random: random.random(), score=float, early=[seen.append])
        return set(seen)

    assert drawn(0, 1) == drawn(0, 2) and len(drawn(0, 2) | drawn(1, 2)) == 8


def test_no_looks_make_up_for_a_false_comparability():
    order = families.antichain(2)._skeleton
    sketch = Sketch.of(order, ([0, 1], [1, 0]), [Node("a"), Node("b")], Style(), Frame(), None)

    def figure(columns, rows, price):
        made = Figure(sketch, LabelScheme(Penalties(), price=price), Random(0))
        made.start((columns, rows))
        made.anneal(Freedom.LABELS_ONLY, 0)
        return made

    side_by_side, stacked = figure([0, 8], [0, 0], 1000), figure([0, 0], [0, 8], 0)
    assert side_by_side.penalty() > stacked.penalty()
    assert score_of(side_by_side, Freedom.IN_CONES) < score_of(stacked, Freedom.IN_CONES)
