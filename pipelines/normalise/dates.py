"""The stage for dates."""

from collections.abc import Iterator

from mappings.model import Description, Statement, is_normal_date
from mappings.normal.dates import normal_date
from mappings.normal.days import Order, order_of_locale, order_shown_by
from mappings.normal.eras import in_common_era
from mappings.normal.languages import language_codes
from mappings.normal.text import quoted
from pipelines.rewriting import is_typed, rewritten, with_value

_ORDERS: tuple[Order, ...] = ("day-first", "month-first")
_MOST_COMPARED = 20
_YEARS_AHEAD = 1
"""A journal dates an issue in advance."""


def normalise_dates(description: Description) -> Description:
    dates = description.all("date")
    shown = {order_shown_by(date.value) or _order_by_others(date, dates) for date in dates} - {None}
    order = shown.pop() if len(shown) == 1 else order_of_locale(description.evidence.get("locale"))
    stated = description.all("language")
    languages = frozenset(code for one in stated for code in language_codes(one.value) or ())
    read_in = next((date.value[:4] for date in dates if date.is_gathered), "")
    return rewritten(description, ("date",), lambda found: _date(found, order, languages, read_in))


def _order_by_others(found: Statement, dates: list[Statement]) -> Order | None:
    """The order in which 07/01/2014 is a day that another date gives."""
    if "/" not in found.value[:3] and "-" not in found.value[:3]:
        return None
    days = {(normal_date(one.value).value or "")[:10] for one in dates[:_MOST_COMPARED]}
    fitting = [order for order in _ORDERS if normal_date(found.value, order).value in days]
    return fitting[0] if len(fitting) == 1 else None


def _date(
    found: Statement, order: Order | None, languages: frozenset[str], read_in: str
) -> Iterator[Statement | str]:
    is_converted = found.raw and is_normal_date(found.value)
    value, warning = normal_date(
        found.value if is_converted else in_common_era(found.value, languages), order
    )
    if value or is_typed(found):
        yield with_value(found._replace(scheme=None), value or found.value)
    if warning:
        yield warning
    elif value and found.qualifier in ("issued", None, "created") and _is_to_come(value, read_in):
        yield f"{quoted(value)} is in the future"


def _is_to_come(value: str, read_in: str) -> bool:
    return read_in.isdecimal() and value[:4].isdecimal() and int(value[:4]) > int(read_in) + _YEARS_AHEAD
