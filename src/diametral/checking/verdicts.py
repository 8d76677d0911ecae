"""What a check found."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Verification:
    """What `verify` found, in sentences. It counts as true if nothing is wrong, and it is not `incomplete`.

    Attributes
    ----------
    confirmed
        What holds. The first sentence names the order that was checked: the given one, or its lattice of downsets.
    wrong
        What the result claims, and does not hold.
    unchecked
        What the result claims, and was not checked.
    incomplete
        Whether one of those claims could be checked with more time, or has no support at all. Others do not count,
        such as that extensions are uniformly random. It is always False with `strict=False`.
    """

    confirmed: tuple[str, ...]
    wrong: tuple[str, ...]
    unchecked: tuple[str, ...]
    incomplete: bool = False

    def __bool__(self) -> bool:
        return not (self.wrong or self.incomplete)

    def __str__(self) -> str:
        groups = ("confirmed", self.confirmed), ("WRONG", self.wrong), ("not checked", self.unchecked)
        return "\n".join(f"{title}: {sentence}" for title, sentences in groups for sentence in sentences)


@dataclass
class Findings:
    """A `Verification` while it is gathered. What is `uncheckable` is named, and does not make it incomplete."""

    confirmed: list[str] = field(default_factory=list)
    wrong: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    uncheckable: list[str] = field(default_factory=list)

    def verdict(self) -> Verification:
        unchecked = (*self.unchecked, *self.uncheckable)
        return Verification(tuple(self.confirmed), tuple(self.wrong), unchecked, bool(self.unchecked))
