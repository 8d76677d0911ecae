"""How a fresh pair is made: a kind of start, and the cooling that follows."""

from enum import IntEnum, auto
from typing import NamedTuple


class Start(IntEnum):
    """Those that take longest to make come last."""

    DEPTH_FIRST = auto()
    REVLEX = auto()
    TWO_ENDS = auto()
    BREADTH_FIRST = auto()
    FOREST = auto()
    MULTILEVEL = auto()
    DRIFT = auto()


class Recipe(NamedTuple):
    """With `dual`, the start is made for the dual order. Pushes are the work for each element that a sweep spends on
    that move."""

    start: Start
    dual: bool
    temperature: float
    pushes: int
