"""Text in an encoding that lacks some of its characters."""

import unicodedata
from functools import lru_cache

from mappings.marc.fields import Field
from mappings.marc.tables import table


def encodable(text: str, encoding: str) -> str:
    """The text with the nearest character in place of each that the encoding lacks."""
    if _holds(encoding, text):
        return text
    return "".join(_nearest(character, encoding) for character in unicodedata.normalize("NFC", text))


def encodable_field(field: Field, encoding: str) -> Field:
    """A value with nothing to stand for it becomes a question mark, so no subfield is left empty."""
    if field.is_control:
        return field._replace(data=encodable(field.data, encoding).strip() or "?")
    subfields = ((code, encodable(text, encoding) or "?") for code, text in field.subfields)
    return field._replace(subfields=tuple(subfields))


def _holds(encoding: str, text: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


@lru_cache(maxsize=4096)
def _nearest(character: str, encoding: str) -> str:
    from anyascii import anyascii

    bare = "".join(
        part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part)
    )
    for candidate in (character, table("characters")["nearest"].get(character), bare):
        if candidate is not None and _holds(encoding, candidate):
            return candidate
    if unicodedata.category(character) in ("Cf", "Mn"):
        return ""
    romanised = anyascii(character)
    # A pictograph comes back as its name between colons, which would pass for ISBD punctuation.
    return romanised if romanised.isprintable() and romanised and not romanised.startswith(":") else "?"
