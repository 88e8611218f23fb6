"""A crosswalk row's notation, such as `245 ??$a{title} :$b{subtitle}.`, and the field that it makes."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mappings.marc.fields import Field, Subfield
from mappings.vocabulary.text import is_one_line

# Text; several texts, one a subfield; or, for `$*`, parts that bring their own codes.
Value = str | Sequence[str] | Sequence[Subfield] | None
Values = Mapping[str, Value]

OWN_CODES = "*"
# In IRBIS, the text that stands before any subfield.
_NO_CODE = "_"
# The entry's value for the indicators that a row writes as `?`.
INDICATORS = "indicators"
# The values that any row may use.
RECORD_VALUES = frozenset({
    "id", "url", "agency", "agency_name", "agency_country", "cataloguing_language", "entered",
    "source", "topic",
})  # fmt: skip

_DATA_FIELD = re.compile(r"([0-9]{3}) ?([0-9a-z#_ ?]{2}) ?((?:\$[0-9a-z*_][^$]+)+)")
_CONTROL_FIELD = re.compile(r"(00[1-9]) ([^$]+)")
_PLACEHOLDER = re.compile(r"\{([\w.]+)\}")
# An ISBD mark after a value belongs to the subfield that follows; a full stop closes what came before.
_MARK = re.compile(r"(?<=\})(?: [:;/=]|[,.])$")
_EMBEDDED_TAG = re.compile(r"[0-9]{3}[0-9#]{2}")
_CLOSED = (".", "?", "!", "]", ")", "-", ",", "…")


class Slot(NamedTuple):
    """One subfield of a pattern."""

    code: str
    pieces: tuple[str, ...]
    """Constant text and the names of values in turn, beginning and ending with text."""
    lead: str = ""
    stop: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        return self.pieces[1::2]

    def fill(self, values: Values) -> Sequence[Subfield]:
        """Nothing when a value is missing; a subfield for each member of a list."""
        pieces = self.pieces
        if len(pieces) == 3 and isinstance(only := values.get(pieces[1]), str) and self.code != OWN_CODES:
            return ((self.code, pieces[0] + only + pieces[2]),) if only else ()
        texts = [self.pieces[0]]
        for at in range(1, len(self.pieces), 2):
            value = values.get(self.pieces[at])
            if not value:
                return ()
            members = [value] if isinstance(value, str) else value
            if self.code == OWN_CODES:
                return [("a", member) if isinstance(member, str) else member for member in members]
            texts = [text + _text(member) + self.pieces[at + 1] for text in texts for member in members]
        return [(self.code, text) for text in texts]


class Pattern(NamedTuple):
    tag: str
    indicators: str
    slots: tuple[Slot, ...]
    needs: frozenset[str]
    """The field is written only with one of these: the row's own values, or failing those the record's."""
    each: bool = False
    """A list of values makes a field for each, instead of a subfield for each."""

    def fields(self, values: Values) -> list[Field]:
        if self.each:
            for name in sorted(self.needs):
                if (
                    (members := values.get(name))
                    and isinstance(members, list)
                    and isinstance(members[0], str)
                ):
                    return [field for one in members if (field := self.fill({**values, name: one}))]
        return [field] if (field := self.fill(values)) else []

    def fill(self, values: Values) -> Field | None:
        if self.needs and not any(map(values.get, self.needs)):
            return None
        subfields: list[Subfield] = []
        opening: Sequence[Subfield] = ()
        for slot in self.slots:
            found = slot.fill(values)
            if slot.code == "1" and self._embeds(slot):
                opening = found
                continue
            if found:
                subfields += opening
                _extend(subfields, found, slot.lead)
                opening = ()
            if slot.stop and subfields:
                self._close(subfields)
        if not subfields:
            return None
        if self.tag < "010":
            return Field(self.tag, data=subfields[0][1])
        return Field(self.tag, self._indicators(values), tuple(subfields))

    def in_words(self, words: Mapping[str, str]) -> "Pattern":
        """With the generated words written in, so that they alone never make a field."""
        slots = tuple(slot._replace(pieces=_with_words(slot.pieces, words)) for slot in self.slots)
        return self._replace(slots=slots, needs=_needs(slots))

    def _embeds(self, slot: Slot) -> bool:
        """Whether this is the tag of a field within a UNIMARC link, which stands only before a subfield."""
        return self.tag[0] == "4" and not slot.names

    def _indicators(self, values: Values) -> str:
        if "?" not in self.indicators:
            return self.indicators
        given = str(values.get(INDICATORS) or "  ")
        return "".join(given[at] if fixed == "?" else fixed for at, fixed in enumerate(self.indicators))

    def _close(self, subfields: list[Subfield]) -> None:
        code, text = subfields[-1]
        # A title statement takes its full stop even after other punctuation.
        if not text.endswith("." if self.tag == "245" else _CLOSED):
            subfields[-1] = (code, f"{text}.")


def read_pattern(notation: str, each: bool = False) -> Pattern:
    """Raises ValueError, with the cause, for what is no field."""
    # Text pasted from a manual can have no-break spaces.
    notation = notation.replace("\xa0", " ").strip()
    if not is_one_line(notation):
        raise ValueError("it holds a line break or a control character; type a field on one line")
    if set("{}") & set(_PLACEHOLDER.sub("", notation)):
        raise ValueError("a brace is not closed; a value is written like {title}")
    if foreign := re.search(r"\$[^\x00-\x7f]", notation):
        raise ValueError(f"the code in {foreign[0]} is no Latin letter; switch the keyboard to type it")
    if control := _CONTROL_FIELD.fullmatch(notation):
        tag, indicators = control[1], "  "
        slots = [Slot("", tuple(_PLACEHOLDER.split(control[2].replace("#", " "))))]
    elif (data := _DATA_FIELD.fullmatch(notation)) and data[1] >= "010":
        tag, indicators = data[1], re.sub("[#_]", " ", data[2])
        slots = _read_slots(data[3])
    else:
        raise ValueError('it is no field; write a tag, two indicators and subfields, like "610 0#$a{value}"')
    return Pattern(tag, indicators, tuple(slots), _needs(slots), each)


def _needs(slots: Sequence[Slot]) -> frozenset[str]:
    names = frozenset(name for slot in slots for name in slot.names)
    return names - RECORD_VALUES or names


def _read_slots(notation: str) -> list[Slot]:
    slots, lead = [], ""
    for subfield in notation.split("$")[1:]:
        code, text = subfield[0], subfield[1:].strip()
        mark = found[0] if (found := _MARK.search(text)) else ""
        text = text.removesuffix(mark)
        if code == "1" and _EMBEDDED_TAG.fullmatch(text):
            text = text.replace("#", " ")
        if not text:
            raise ValueError(f"${code} is empty; give it text or a value")
        if code == OWN_CODES and not _PLACEHOLDER.fullmatch(text):
            raise ValueError("$* takes one value and nothing else, like $*{name}")
        code = "" if code == _NO_CODE else code
        slots.append(Slot(code, tuple(_PLACEHOLDER.split(text)), lead, mark == "."))
        lead = "" if mark == "." else mark
    return slots


def _with_words(pieces: tuple[str, ...], words: Mapping[str, str]) -> tuple[str, ...]:
    merged = [pieces[0]]
    for name, text in zip(pieces[1::2], pieces[2::2], strict=True):
        if name.startswith("words."):
            merged[-1] += words[name.removeprefix("words.")] + text
        else:
            merged += (name, text)
    return tuple(merged)


def _extend(subfields: list[Subfield], found: Sequence[Subfield], lead: str) -> None:
    for subfield in found:
        # An open date takes no comma after its hyphen.
        if lead and subfields and not (lead == "," and subfields[-1][1].endswith(("-", ","))):
            subfields[-1] = (subfields[-1][0], subfields[-1][1] + lead)
        subfields.append(subfield)


def _text(member: str | Subfield) -> str:
    return member if isinstance(member, str) else member[1]
