"""The name of a site's owner, cut out of a copyright line, a logo or a postal address."""

import re
from functools import lru_cache

from mappings.normal.patterns import pattern

_LONGEST_NAME = 160
_MOST_WORDS = 18
_SIGN = re.compile(r"(?i)©|\(c\)|\bcopy(?:right|left)\b(?: by\b)?")
_YEARS = re.compile(
    r"(?i)(?:\b(?:since|seit) )?(?<![\w№#])(?:19|20)\d\d"
    r"(?: ?[-–—,/] ?(?:\d{4}|\d\d|present|heute))*(?: ?(?:рр?|гг?)\b\.?)?(?!\w)"
)
_BREAK = re.compile(r"\0| [-–—·•/»]+ |[|•·]| ?:: ?|; |, (?=[a-z\"«]|\d|An? )| \(?https?:| \S+@")
_ADDRESS_TAIL = re.compile(r",(?=.*(?:\d{3}|\d[A-Z]|Box \d))(?=.*,)(?! (?:Inc|Ltd|LLC)\b).*")
_EDGES = " .,:;-–—|·•/»@®™\0"


@lru_cache(maxsize=512)
def copyright_holder(line: str) -> str:
    """Empty for a line that names no one.

    >>> copyright_holder("Copyright © 2001-2021 Alder Trust, Inc. All rights reserved.")
    'Alder Trust, Inc.'
    """
    marked = _YEARS.sub("\0", _SIGN.sub("\1", line))
    before, sign, after = marked.partition("\1")
    if not sign:
        return ""
    # The name mostly follows the sign, but `Alder Trust © 2021` is common too.
    return first_name_in(after.replace("\1", "\0")) or first_name_in(_BREAK.split(before.rstrip(_EDGES))[-1])


@lru_cache(maxsize=512)
def without_trimmings(text: str) -> str:
    """`Alder Library logo` and `Alder Library » Feed` name the library."""
    return pattern(r"^<owners.trimmings>\b\W*|[\s|:»–—(-]+<owners.trimmings>\)?$").sub("", text).strip()


def without_address(name: str) -> str:
    return _ADDRESS_TAIL.sub("", name) if len(name) < _LONGEST_NAME * 2 else name


@lru_cache(maxsize=512)
def is_supplier(name: str) -> bool:
    return pattern(r"<owners.suppliers>").fullmatch(name) is not None


@lru_cache(maxsize=512)
def is_nameless(name: str) -> bool:
    return sum(map(str.isalpha, name)) < 2 or pattern(r"<owners.nameless>").fullmatch(name) is not None


def first_name_in(text: str) -> str:
    """The name with which a line begins, up to a year, a full stop or the next notice."""
    text = pattern(r"^<owners.leads>\b:? ").sub("", text.lstrip(_EDGES))
    text = pattern(r"(?<!\w)<owners.reserved>").split(text, maxsplit=1)[0]
    text = without_address(_BREAK.split(text, maxsplit=1)[0])
    text = pattern(r", (?=(?-i:<owners.legal_forms>) )|(?<=[»”]), ").split(text, maxsplit=1)[0]
    for stop in re.finditer(r"(\w*)\W?\.(?= |$)", text):
        if not pattern("<owners.abbreviations>").fullmatch(stop[1]):
            text = text[: stop.end() - 1]
            break
    name = text.strip(_EDGES.replace(".", "") + "(").replace("..", ".")
    name += "»" * (name.count("«") > name.count("»"))
    is_sentence = name.count(" ") >= _MOST_WORDS or (name[:1].islower() and name.count(" ") > 2)
    return "" if is_sentence or len(name) > _LONGEST_NAME or is_nameless(name) else name
