"""Whether a UDC number is well formed. Whether its classes exist takes the schedules, and is not checked."""

import re

_LONGEST = 300
# What is free text within a number: a name after a class, a notation of another scheme after an asterisk.
_NAME = re.compile(r"(?<=[\d()]) ?[^\W\d_](?:[^\W\d_]|[ .,'’ʼ]|-(?=[^\W\d_]))*|\*[\w.-]+")
_LETTER_FOR_DIGIT = re.compile(r"\d[OoОоЗзIlІі]\.?\d")
_TIME = re.compile(r"[\"“”«»„][\d./+:…-]+[\"“”«»]")
_BRACKETED = re.compile(r"\(([^()\[\]]*)\)|\[([^()\[\]]*)\]")
_DIGITS = r"\d{1,3}(?:\.\d{1,3})*"
_AUXILIARY = rf"(?:[=\-'`’]{_DIGITS}|#(?:\.{_DIGITS})?|/[.=\-]?{_DIGITS})"
_CLASS = re.compile(rf"(?:{_DIGITS}|={_DIGITS}|#(?:{_DIGITS})?){_AUXILIARY}*")
_CONNECTOR = re.compile(r" ?(?:::?|\+) ?")


def udc_warning(number: str) -> str | None:
    """
    >>> udc_warning('94(477)"19":908'), udc_warning("94(477")
    (None, '"94(477" is no well-formed UDC number')
    """
    is_sound = len(number) <= _LONGEST and _is_well_formed(number)
    return None if is_sound else f'"{number[:_LONGEST]}" is no well-formed UDC number'


def _is_well_formed(number: str) -> bool:
    """Each sound auxiliary or group gives way to `#`, from the innermost outwards."""
    if "#" in number or _LETTER_FOR_DIGIT.search(number):
        return False
    text = _TIME.sub("#", _NAME.sub("#", number.replace("–", "-").replace("‘", "'")))
    # Brackets may hold only a name, or only a subdivision of place.
    text = re.sub(r" (?=[(#])", "", text).replace("(-", "(1-")
    while found := _BRACKETED.search(text):
        if not _is_compound(found[1] or found[2] or ""):
            return False
        text = f"{text[: found.start()]}#{text[found.end() :]}"
    return _is_compound(text)


def _is_compound(text: str) -> bool:
    return all(_CLASS.fullmatch(part) for part in _CONNECTOR.split(text))
