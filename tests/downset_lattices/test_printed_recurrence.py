"""The paper's recurrence with each correction left out: the counterexamples of docs/mathematics.md."""

from itertools import combinations, permutations

import pytest

from diametral import Poset, downset_diameter


def printed(values, without):
    """Four times the diameter. The elements are numbered along σ, the identity."""
    n = len(values)

    def below(i, j):
        return i < j and values[i] < values[j]

    def apart(i, j):
        return i != j and not below(i, j) and not below(j, i)

    def antichains(among):
        among = list(among)
        subsets = (s for r in range(len(among) + 1) for s in combinations(among, r))
        return [s for s in subsets if all(apart(*pair) for pair in combinations(s, 2))]

    def middle(i, k, ell):
        return [j for j in range(i + 1, k) if below(j, ell) and apart(i, j) and apart(j, k) and apart(i, k)]

    delta = {}
    for ell in range(n):
        for k in range(n):
            delta[k, ell] = 0
            if without != 2 and not below(k, ell):
                continue
            for i in range(k + 1):
                if below(i, ell) and (i == k or apart(i, k)):
                    left = antichains(j for j in range(i) if apart(j, ell))
                    delta[k, ell] += len(antichains(middle(i, k, ell))) * len(left)
            for ell1, k1 in ((b, a) for a, b in combinations(range(ell), 2)):
                if apart(ell1, ell) and below(k1, ell1) and below(k1, ell):
                    if without == 3:
                        delta[k, ell] += delta[k1, ell1] * len(antichains(middle(k1, k, ell)))
                    elif k1 == k or (k1 < k and apart(k1, k) and not below(k, ell1)):
                        delta[k, ell] += delta[k1, ell1] * len(
                            antichains(j for j in middle(k1, k, ell) if not below(j, ell1))
                        )
    total = sum(c * len(antichains(j for j in range(ell + 1, n) if apart(j, k))) for (k, ell), c in delta.items())
    every = antichains(range(n))
    return len(every) ** 2 - len(every) - 2 * sum(map(len, every)) - (1 if without == 1 else 2) * total


def first_fault(without):
    for values in (p for n in range(6) for p in permutations(range(1, n + 1))):
        if (got := printed(values, without) / 4) != (true := downset_diameter(Poset.from_permutation(values))):
            return values, got, true
    return None


@pytest.mark.parametrize(
    ("without", "fault"), [(None, None), (1, ((1, 2), 0.25, 0)), (2, ((2, 3, 1), 2.5, 3)), (3, ((1, 2, 4, 3), 0, 1))]
)
def test_smallest_counterexamples(without, fault):
    assert first_fault(without) == fault
