"""Those of make's functions whose value depends on their arguments alone."""

from collections.abc import Callable

from diametral.formats.make.rules import OnlyMakeKnows, stem_of

_MOST_DIGITS = 9  # In the number of a word. No list has more words, and make may not count further.


def patsubst(pattern: str, replacement: str, text: str) -> str:
    if "%" not in pattern or "\\" in pattern + replacement:
        raise OnlyMakeKnows("a substitution without '%', or with a backslash, is not read here")
    stems = ((word, stem_of(word, pattern)) for word in text.split())
    changed = (word if stem is None else replacement.replace("%", stem, 1) for word, stem in stems)
    return " ".join(changed if replacement else filter(None, changed))


def _filtered(patterns: str, text: str, *, keep: bool) -> str:
    plain = {pattern for pattern in patterns.split() if "%" not in pattern}
    wild = [pattern for pattern in patterns.split() if "%" in pattern]

    def fits(word: str) -> bool:
        return word in plain or any(stem_of(word, pattern) is not None for pattern in wild)

    return " ".join(word for word in text.split() if fits(word) == keep)


def _suffix(name: str) -> str:
    _, dot, end = name.rpartition("/")[2].rpartition(".")
    return dot + end if dot else ""


def _word(number: str, text: str) -> str:
    if not (number.strip().isdecimal() and len(number) <= _MOST_DIGITS and int(number)):
        raise OnlyMakeKnows("the function 'word' needs a number from 1")
    return "".join(text.split()[int(number) - 1 : int(number)])


# Each with the number of its arguments. Further commas belong to the last.
FUNCTIONS: dict[str, tuple[int, Callable[..., str]]] = {
    "subst": (3, lambda old, new, text: text.replace(old, new) if old else text + new),
    "patsubst": (3, patsubst),
    "strip": (1, lambda text: " ".join(text.split())),
    "findstring": (2, lambda part, text: part if part in text else ""),
    "filter": (2, lambda patterns, text: _filtered(patterns, text, keep=True)),
    "filter-out": (2, lambda patterns, text: _filtered(patterns, text, keep=False)),
    "sort": (1, lambda text: " ".join(sorted(set(text.split())))),
    "word": (2, _word),
    "words": (1, lambda text: str(len(text.split()))),
    "firstword": (1, lambda text: "".join(text.split()[:1])),
    "lastword": (1, lambda text: "".join(text.split()[-1:])),
    "dir": (1, lambda text: " ".join(word[: word.rfind("/") + 1] or "./" for word in text.split())),
    "notdir": (1, lambda text: " ".join(word.rpartition("/")[2] for word in text.split())),
    "suffix": (1, lambda text: " ".join(filter(None, map(_suffix, text.split())))),
    "basename": (1, lambda text: " ".join(word.removesuffix(_suffix(word)) for word in text.split())),
    "addprefix": (2, lambda prefix, text: " ".join(prefix + word for word in text.split())),
    "addsuffix": (2, lambda suffix, text: " ".join(word + suffix for word in text.split())),
}
