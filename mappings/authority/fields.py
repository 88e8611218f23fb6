"""Fields as IRBIS writes them, and the corporate names in them."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from mappings.authority.keys import name_key

_SUBFIELD = re.compile(r"\^([^^])([^^]*)")
_YEAR = re.compile(r"\b\d{4}\b")
_PLACES = "ce"


class Field(NamedTuple):
    """The text is kept as it was written, so that nothing in it is lost. Codes are read in upper case."""

    tag: int
    text: str

    @classmethod
    def of(cls, tag: int, subfields: Iterable[tuple[str, str]]) -> "Field":
        """Leaves out empty subfields. A `^` in a value would start a subfield, and becomes its look-alike."""
        values = ((code, " ".join(text.replace("^", "ˆ").split())) for code, text in subfields)
        return cls(tag, "".join(f"^{code}{text}" for code, text in values if text))

    @property
    def lead(self) -> str:
        """The text before any subfield."""
        return self.text.partition("^")[0].strip()

    @property
    def subfields(self) -> list[tuple[str, str]]:
        return [(code.upper(), text.strip()) for code, text in _SUBFIELD.findall(self.text) if text.strip()]

    def get(self, code: str) -> str:
        return next((text for found, text in self.subfields if found == code), "")

    def changed(self, values: Mapping[str, str]) -> "Field":
        """A copy with the first subfield of each code set, added or, by an empty value, removed."""
        waiting = dict(values)
        kept = [(code, waiting.pop(code.upper(), text)) for code, text in _SUBFIELD.findall(self.text)]
        return Field(self.tag, self.lead + Field.of(self.tag, [*kept, *waiting.items()]).text)


class Name(NamedTuple):
    """What a field 210, 410, 510 or 710 says."""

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
        return cls(
            parts=_parts(first.get("A") or field.lead or first.get("R", ""), first.get("N", ""), subfields),
            meeting=first.get("9") == "1",
            entry=first["1"] if first.get("1") in ("0", "1") else "2",
            other_forms=tuple(first[code] for code in "6R" if code in first),
            relation=code[:1] if code[:1].isalpha() else "",
            hidden=code.endswith("0"),
            language=first.get("8", ""),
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


def _parts(name: str, number: str, subfields: list[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    if not name:
        return ()
    if number:
        name = f"{name} {'№' if number.isdigit() else ''}{number}"
    by_code = {"A": [name], "B": [], "3": [], "C": [], "D": [], "F": [], "E": []}
    for code, text in subfields:
        if code != "A" and code in by_code:
            by_code[code].append(text)
    return tuple((code.replace("3", "b").lower(), text) for code in "ACB3DFE" for text in by_code[code])


def _unbracketed(text: str) -> str:
    """Some libraries type the punctuation of a qualifier into its subfield."""
    bare = text.strip("();: ")
    return text if "(" in bare or ")" in bare else bare
