"""How a fresh pair is made: a kind of start, and the cooling that follows."""

from enum import IntEnum, auto
from typing import NamedTuple


class Start(IntEnum):
    DEPTH_FIRST = auto()
    REVLEX = auto()
    FOREST = auto()
    BREADTH_FIRST = auto()
    MULTILEVEL = auto()
    TWO_ENDS = auto()
    DRIFT = auto()


class Recipe(NamedTuple):
    """With `dual`, the start is made for the dual order. Pushes are the work for each element that a sweep spends on
    that move."""

    start: Start
    dual: bool
    temperature: float
    pushes: int
