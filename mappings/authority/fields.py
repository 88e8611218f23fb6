"""Fields as IRBIS writes them, and the corporate names in them."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from mappings.authority.keys import name_key
from mappings.vocabulary.text import one_line

_SUBFIELD = re.compile(r"\^([^^])([^^]*)")
_YEAR = re.compile(r"\b\d{4}\b")
_PLACES = "ce"
# ^C qualifies the name, and ^= the subdivision before it.
_PART_CODES = {"C": "c", "B": "b", "3": "b", "=": "c", "D": "d", "F": "f", "E": "e"}
_RANKS = {"A": 0, "G": 0, "H": 0, "C": 1, "B": 2, "=": 2, "3": 3, "D": 4, "F": 5, "E": 6}


class Field(NamedTuple):
    """The text is kept as it was written, so that nothing in it is lost. Codes are read in upper case."""

    tag: int
    text: str

    @classmethod
    def of(cls, tag: int, subfields: Iterable[tuple[str, str]]) -> "Field":
        """Leaves out empty subfields. A `^` in a value would start a subfield, and becomes its look-alike."""
        values = ((code, one_line(text).replace("^", "ˆ")) for code, text in subfields)
        return cls(tag, "".join(f"^{code}{text}" for code, text in values if text))

    @property
    def lead(self) -> str:
        """The text before any subfield."""
        return self.text.partition("^")[0].strip()

    @property
    def written(self) -> list[tuple[str, str]]:
        """The subfields with the spaces around their values, which count in coded data."""
        return [(code.upper(), text) for code, text in _SUBFIELD.findall(self.text) if text.strip()]

    @property
    def subfields(self) -> list[tuple[str, str]]:
        return [(code, " ".join(text.split())) for code, text in self.written]

    def get(self, code: str) -> str:
        return next((text for found, text in self.subfields if found == code), "")

    def changed(self, values: Mapping[str, str]) -> "Field":
        """A copy with the first subfield of each code set, added or, by an empty value, removed."""
        waiting = dict(values)
        kept = [(code, waiting.pop(code.upper(), text)) for code, text in _SUBFIELD.findall(self.text)]
        return Field(self.tag, self.lead + Field.of(self.tag, [*kept, *waiting.items()]).text)


class Name(NamedTuple):
    """What a field 210, 410, 510 or 710 says."""

    element: str
    """The entry element: the name without its number, qualifiers and subdivisions."""
    parts: tuple[tuple[str, str], ...]
    """By the subfield codes of UNIMARC; empty when the field names nothing."""
    meeting: bool
    entry: str
    other_forms: tuple[str, ...]
    """The abbreviated form, and the form on the document."""
    relation: str
    """a earlier, b later, d abbreviated, g parent, h subordinate, z other, or empty."""
    hidden: bool
    """To be matched, but not shown to readers."""
    language: str
    id: str
    """Of the record that has this name as its heading."""

    @classmethod
    def read(cls, field: Field) -> "Name":
        subfields = field.subfields
        first = dict(reversed(subfields))
        code = first.get("5", "").lower()
        element = first.get("A") or field.lead or first.get("R", "")
        return cls(
            element=element,
            parts=_parts(element, subfields),
            meeting=first.get("9") == "1",
            entry=first["1"] if first.get("1") in ("0", "1") else "2",
            other_forms=tuple(first[code] for code in "6R" if code in first),
            relation=code[:1] if code[:1].isalpha() else "",
            hidden=code.endswith("0"),
            # Newer UNIMARC puts the language of cataloguing before that of the name.
            language=first.get("8", "")[-3:],
            id=first.get("2", ""),
        )

    @property
    def display(self) -> str:
        """`Name (qualifier ; qualifier). Subdivision`; a meeting's qualifiers follow the subdivisions."""
        text = ""
        previous = ""
        for code, part in self.parts:
            if code in "ab":
                text = f"{text.removesuffix('.')}. {part}" if text else part
            elif previous in "ab":
                text = f"{text} ({_unbracketed(part)})"
            else:
                text = f"{text[:-1]} ; {_unbracketed(part)})"
            previous = code
        return text

    @property
    def keys(self) -> set[str]:
        """The keys of all that counts as this name: each form with its location and without.

        A meeting needs its year, since the file may hold one meeting of a series and not the next.
        """
        texts = [text for _, text in self.parts]
        places = [text for code, text in self.parts if code in _PLACES]
        placeless = [text for code, text in self.parts if code not in _PLACES]
        forms = [texts, placeless, placeless + places]
        if texts and _YEAR.search(texts[0]):
            forms.append([text for code, text in self.parts if code in "ab"])
        for form in self.other_forms:
            forms += [[form], [form, *places]]
        return {name_key(" ".join(form)) for form in forms} - {""}


def numbered(name: str, number: str) -> str:
    return f"{name} {'№' if number.isdigit() else ''}{number}" if number else name


def in_heading_order(subfields: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """IRBIS keeps subfields in any order. Those that are no part of a heading come last."""
    return sorted(subfields, key=lambda subfield: _RANKS.get(subfield[0], len(_RANKS)))


def _parts(name: str, subfields: list[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    if not name:
        return ()
    first = dict(reversed(subfields))
    # UNIMARC keeps the rest of an inverted name apart: Smith $g (W. H.) $h & Sons.
    name = " ".join([name, *(first[code] for code in "GH" if code in first)])
    rest = [(_PART_CODES[code], text) for code, text in in_heading_order(subfields) if code in _PART_CODES]
    return (("a", numbered(name, first.get("N", ""))), *rest)


def _unbracketed(text: str) -> str:
    """Some libraries type the punctuation of a qualifier into its subfield."""
    bare = text.strip("();: ")
    return text if "(" in bare or ")" in bare else bare
