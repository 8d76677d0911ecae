"""Makes orders and results show themselves as diagrams in a notebook. Importing this attaches the hooks."""

from html import escape

from diametral.order.poset import Poset
from diametral.search.result import Result

_MOST_SHOWN = 1000  # The most elements of an order that a notebook draws unasked. A larger one would keep it waiting.
_SECONDS_FOR_SOLVING = 0.5  # The search for an order that is only glanced at. Most small ones are proved by then.


def _svg_of_order(order: Poset) -> str | None:
    from diametral.api.diagrams import draw

    return draw(order, time_limit=_SECONDS_FOR_SOLVING)._repr_svg_() if len(order) <= _MOST_SHOWN else None


def _html_of_result(result: Result) -> str:
    from diametral.api.diagrams import draw

    picture = draw(result)._repr_svg_() if result.pair is not None and result.elements <= _MOST_SHOWN else ""
    return f"<pre>{escape(str(result))}</pre>{picture}"


Poset._repr_svg_ = _svg_of_order  # type: ignore[attr-defined]
Result._repr_html_ = _html_of_result  # type: ignore[attr-defined]
