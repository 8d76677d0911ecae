"""What a check found."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Verification:
    """What `verify` found, in sentences. It counts as true if nothing is wrong.

    Attributes
    ----------
    confirmed
        What holds. The first sentence names the order that was checked: the given one, or its lattice of downsets.
    wrong
        What the result claims, and does not hold.
    unchecked
        What the result claims, and could not be checked.
    """

    confirmed: tuple[str, ...]
    wrong: tuple[str, ...]
    unchecked: tuple[str, ...]

    def __bool__(self) -> bool:
        return not self.wrong

    def __str__(self) -> str:
        groups = ("confirmed", self.confirmed), ("WRONG", self.wrong), ("not checked", self.unchecked)
        return "\n".join(f"{title}: {sentence}" for title, sentences in groups for sentence in sentences)


@dataclass
class Findings:
    """A `Verification` while it is gathered."""

    confirmed: list[str] = field(default_factory=list)
    wrong: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)

    def verdict(self) -> Verification:
        return Verification(tuple(self.confirmed), tuple(self.wrong), tuple(self.unchecked))
