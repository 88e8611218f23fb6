"""UDC numbers: the classes that one counts in, and the marks by which its beginning finds it."""

import re

from mappings.classification import AUXILIARY

_CLASS = re.compile(r"(?:^|[:+;,\[])\s*(\d{1,3})")
# A sign within brackets joins two places, not two classes.
_COMPONENT = re.compile(r"(?:\([^()]*\)?|[^:+;,\[\]()])+")
_SIGNS = {"(": "p", "=": "l", "-": "s", '"': "t", "“": "t", "«": "t", ".": "", " ": "", ")": ""}
_LONGEST = 40


def udc_classes(notation: str) -> list[str]:
    """`908(477):02` is in 9, 90 and 908, and in 0 and 02."""
    numbers = _CLASS.findall(AUXILIARY.sub("", notation))
    return [number[:length] for number in numbers for length in range(1, len(number) + 1)]


def udc_marks(notation: str) -> list[str]:
    """One for each class in the number. The mark of 94(477) is the beginning of that of 94(477.83)."""
    parts = (part.strip().rstrip(')"”» .')[:_LONGEST] for part in _COMPONENT.findall(notation))
    return [
        "§u" + "".join(sign if sign in "0123456789" else _SIGNS.get(sign, "x") for sign in part)
        for part in parts
        if part
    ]
