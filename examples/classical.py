"""Orders from the textbooks, each built from its definition."""

from itertools import combinations, permutations, product

from diametral import Poset


def _words(n: int) -> list[str]:
    return ["".join(word) for word in permutations(map(str, range(1, n + 1)))]


def _exchanged(word: str, i: int, j: int) -> str:
    return word.translate(str.maketrans(word[i] + word[j], word[j] + word[i]))


def weak_order(n: int) -> Poset:
    """A permutation rises if two neighbours are put out of order."""
    return Poset.from_relations(
        (w, _exchanged(w, i, i + 1)) for w in _words(n) for i in range(n - 1) if w[i] < w[i + 1]
    )


def bruhat_order(n: int) -> Poset:
    """A permutation rises if any two letters are put out of order."""
    arcs = [(w, _exchanged(w, i, j)) for w in _words(n) for i, j in combinations(range(n), 2) if w[i] < w[j]]
    return Poset.from_relations(Poset.from_relations(arcs).covers)


def young_lattice(n: int) -> Poset:
    """The partitions of the numbers up to n. One rises if a box is added."""
    arcs, rank = [], {(0,) * n}
    for _ in range(n):
        grown = [
            (p, (*p[:i], p[i] + 1, *p[i + 1 :])) for p in sorted(rank) for i in range(n) if i == 0 or p[i] < p[i - 1]
        ]
        arcs += grown
        rank = {q for _, q in grown}
    return Poset.from_relations([["".join(str(part) for part in p if part) or "∅" for p in arc] for arc in arcs])


def tamari_lattice(n: int) -> Poset:
    """The bracket vectors of length n, compared place by place."""
    vectors = [
        v for v in product(range(n), repeat=n) if all(i <= v[i] == max(v[i : v[i] + 1] or [-1]) for i in range(n))
    ]
    words = ["".join(str(entry + 1) for entry in vector) for vector in vectors]
    return Poset.from_comparison(words, lambda v, w: all(a <= b for a, b in zip(v, w, strict=True)))


def free_distributive_lattice(letters: str) -> Poset:
    """Sums of products, without the constants."""
    terms = ["".join(term) for k in range(1, len(letters) + 1) for term in combinations(letters, k)]
    sums = [
        s
        for k in range(1, len(terms))
        for s in combinations(terms, k)
        if not any(set(p) < set(q) for p in s for q in s)
    ]
    return Poset.from_comparison(
        map("+".join, sums), lambda s, t: all(any(set(q) <= set(p) for q in t.split("+")) for p in s.split("+"))
    )
