"""Class numbers: how they are written, and how they are told among keywords and identifiers."""

import re

from mappings.normal.qualifiers import normal_scheme

# Letters stand in brackets, as in `94(477Київ)` and `63.3(4Укр-4Кір)`, or between digits: `78.3я73`.
NOTATION = (
    r"[А-ЯA-Z]?(?=[\d(\[])(?:\((?=[\d=])[\w.:=/–-]{1,40}\)|[\d.:+/=()\[\]\"'*«»“”–-]"
    r"|(?<=[:+]) | (?=[:+(]\s?\d)|(?<=[\d()])[^\W\d_]++(?=[\d)]))++"
)
_LABELLED = re.compile(rf"(УДК|UDC|UDK|ББК)[ :.]*+((?:{NOTATION})(?:[;,] ?{NOTATION})*)")
_BARE_UDC = re.compile(r"(?=\[?\d{3}\.\d|\d{2,3}\(\d|\d{3}:\d{3})[\d.:+/=()\[\]\"'*«»“”-]+")
_SEPARATOR = re.compile(r"[;,] ?(?=\d{2,3}[.(:]|\d{3}\b)")
_LONGEST = 200


def labelled_class(text: str) -> tuple[str, str] | None:
    """The scheme and the numbers of a text such as `УДК 025.32`."""
    found = _LABELLED.fullmatch(text) if len(text) < _LONGEST else None
    return found and (normal_scheme(found[1]), found[2])


def looks_like_udc(text: str) -> bool:
    """True of `536.24` and `94(477)`, but also of `802.11`."""
    return _BARE_UDC.fullmatch(text) is not None


def split_classes(text: str) -> list[str]:
    return [number.rstrip(".") for number in _SEPARATOR.split(text) if number.strip(".")]
