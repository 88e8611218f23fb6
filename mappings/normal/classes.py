"""Class numbers: how they are written, and how they are told among keywords and identifiers."""

import re

from mappings.normal.qualifiers import normal_scheme

CLASS_SCHEMES = frozenset({"UDC", "BBK", "TBK", "DDC", "LCC", "MSC", "JEL", "PACS", "GRNTI"})

# Letters stand in brackets, as in `94(477Київ)` and `63.3(4Укр-4Кір)`, or between digits: `78.3я73`.
# The alternatives begin with different characters, or the pattern would backtrack without end.
NOTATION = (
    r"[А-ЯA-Z]?(?=[\d(\[])(?:[\d.:+/=()\[\]\"'*«»“”–-]|(?<=[:+]) |(?<![:+]) (?=[:+(]\s?\d)"
    r"|(?<=[\d()-])[^\W\d_]+(?=[\d)]|[-–.:=/][\w.:=/–-]{0,40}\))){1,150}"
)
_LABELLED = re.compile(rf"(УДК|UDC|UDK|ББК)[ :.]*((?:{NOTATION})(?:[;,] ?{NOTATION})*)")
_BARE_UDC = re.compile(r"(?=\[?\d{3}\.\d|\d{2,3}\(\d|\d{3}:\d{3})[\d.:+/=()\[\]\"'*«»“”-]+")
_SEPARATOR = re.compile(r"[;,] ?(?=\d{2,3}[.(:]|\d{3}\b)")
_LONGEST = 200

# The first three forms are like no word and no other number, so they need no label.
_OTHER_CLASSES = re.compile(
    r"(?:(?:MSC|AMS)[\w ]{0,8}:? ?|Primary:? |Secondary:? )?(?P<MSC>\d\d[A-Z](?:\d\d|xx))"
    r"|(?:PACS:? ?)?(?P<PACS>\d\d\.\d\d\.[A-Z+-][a-z-])"
    r"|(?:ГРНТИ|ДРНТІ):? ?(?P<GRNTI>\d\d(?:\.\d\d){0,2})"
    r"|(?i:jel)(?: [a-zA-Z]{4,15})?[.: ]+(?P<JEL>[A-Z]\d{1,2})\.?"
    r"|(?i:ddc)[: ]+(?P<DDC>\d{3}(?:\.\d+)?)"
)
_JEL = re.compile(r"[A-RYZ]\d\d")


def labelled_class(text: str) -> tuple[str, str] | None:
    """The scheme and the numbers of a text such as `УДК 025.32` or `60B20`."""
    if len(text) >= _LONGEST:
        return None
    if found := _LABELLED.fullmatch(text):
        return normal_scheme(found[1]), found[2]
    other = _OTHER_CLASSES.fullmatch(text)
    return (other.lastgroup, other[other.lastgroup]) if other and other.lastgroup else None


def looks_like_udc(text: str) -> bool:
    """True of `536.24` and `94(477)`, but also of `802.11`."""
    return _BARE_UDC.fullmatch(text) is not None


def looks_like_jel(text: str) -> bool:
    """True of `E52`, but also of the vitamin `B12`."""
    return _JEL.fullmatch(text) is not None


def split_classes(text: str) -> list[str]:
    return [number.rstrip(".") for number in _SEPARATOR.split(text) if number.strip(".")]
