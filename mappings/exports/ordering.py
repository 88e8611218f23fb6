"""The orders in which cards are filed."""

import re
import unicodedata
from collections.abc import Callable

from mappings.cataloguing import Cataloguing
from mappings.errors import HarvesterError
from mappings.marc.facts import Facts
from mappings.marc.filing import non_filing
from mappings.marc.names import access_points, main_point
from mappings.marc.notes import title_language
from mappings.marc.subjects import CLASS_SCHEMES
from mappings.model import Record

Key = tuple[str, ...]

# One row for the Ukrainian, Russian and Belarusian alphabets.
_CYRILLIC = "абвгґдеєжзиіїйклмнопрстуўфхцчшщъыьэюя"
_LETTERS = {
    "ё": "е",
    "ѣ": "е",
    "ł": "l",
    "ø": "o",
    "đ": "d",
    "æ": "ae",
    "œ": "oe",
    **dict.fromkeys("'’ʼ`", ""),
}
_NUMBER = re.compile(r"[0-9]{1,12}")
# Stand-ins that sort as UDC files its signs: relation, language, brackets, time, and then further digits.
_UDC_SIGNS = str.maketrans({":": "&", "=": "'", '"': "*"})
_LAST = "\U0010ffff"


def filing_key(record: Record, cataloguing: Cataloguing, order: str) -> Key:
    return _KEYS[checked_order(order)](Facts(record, cataloguing))


def checked_order(order: str) -> str:
    if order not in _KEYS:
        raise HarvesterError(f'"{order}" is no order of filing; try heading, title, class or date')
    return order


def _filed(text: str, facts: Facts) -> str:
    """Word by word: numbers by their value, then the script of the language of cataloguing, then others."""
    first_cyrillic = 0x500 if facts.agency.language == "eng" else 0x3A
    letters = []
    for letter in "".join(_LETTERS.get(one, one) for one in unicodedata.normalize("NFC", text).casefold()):
        if (at := _CYRILLIC.find(letter)) >= 0:
            letters.append(chr(first_cyrillic + at))
        elif not unicodedata.combining(letter):
            letters.append(unicodedata.normalize("NFKD", letter)[0] if letter.isalnum() else " ")
    return _NUMBER.sub(lambda number: number[0].zfill(12), " ".join("".join(letters).split()))


def _by_title(facts: Facts) -> Key:
    proper, other = facts.title
    return _filed(proper[non_filing(proper, title_language(facts)) :], facts), _filed(other, facts)


def _by_heading(facts: Facts) -> Key:
    """A card with no heading is filed among the others by its title."""
    main = main_point(access_points(facts))
    if main is None:
        return _by_title(facts)
    family, _, given = main.entry_form.partition(",")
    return _filed(family, facts), _filed(given, facts), *_by_title(facts)


def _by_class(facts: Facts) -> Key:
    """Class numbers are decimal fractions, so they file digit by digit."""
    classes = [one for one in (*facts.elements["subject"], *facts.suggested) if one.scheme in CLASS_SCHEMES]
    numbers = (f"{CLASS_SCHEMES.index(one.scheme or '')}{one.value.replace('.', '')}" for one in classes)
    first = min(numbers, key=lambda number: number[0], default=_LAST)
    return first.translate(_UDC_SIGNS), *_by_heading(facts)


def _by_date(facts: Facts) -> Key:
    start = facts.published and facts.published.start
    return start.iso.replace("X", "0") if start else _LAST, *_by_heading(facts)


_KEYS: dict[str, Callable[[Facts], Key]] = {
    "heading": _by_heading,
    "title": _by_title,
    "class": _by_class,
    "date": _by_date,
}
ORDERS = tuple(_KEYS)
