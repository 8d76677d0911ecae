"""Names that must fit one line of a given width, and still tell their elements apart."""

import os
from collections import defaultdict
from collections.abc import Sequence

from diametral.drawing.typesetting import fonts

_NARROWEST_LETTER = 0.25  # In font sizes. It bounds the letters that can fit, so that a long name is cut in few steps.
_ROUNDING = 1e-9  # A name that fits but for the rounding of floats is not cut.


def shortened(names: Sequence[str], room: float) -> list[str]:
    """`room` is in font sizes. A name loses its middle; but those that would then be alike lose their common start."""
    result = [_without_middle(name, room) for name in names]
    alike = defaultdict(list)
    for i, shown in enumerate(result):
        alike[shown].append(i)
    for group in alike.values():
        common = os.path.commonprefix([names[i] for i in group])  # noqa: RUF071, since these are no paths.
        start = common.rfind(" ") + 1 if len(common.rpartition(" ")[2]) < room / 2 else len(common)
        if len({names[i] for i in group}) > 1 and start > 1:
            for i, shown in zip(group, shortened(["…" + names[i][start:] for i in group], room), strict=True):
                result[i] = shown
    return result


def _without_middle(name: str, room: float) -> str:
    """A third of what is kept is its end."""
    kept, shown = len(name), name
    while kept > 1 and fonts.width(shown) > room + _ROUNDING:
        kept = min(kept - 1, int(room / _NARROWEST_LETTER))
        shown = name[: kept - kept // 3] + "…" + name[len(name) - kept // 3 :]
    return shown
