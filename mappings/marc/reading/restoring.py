"""Writing a record that came from the library: its own fields, and ours only for what is new.

Each of the library's fields goes out as it came, with its indicators and subfields, for as long as the
statements that were read from it stand. What was corrected or harvested besides is written as for any record.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

from mappings.addresses import is_web_url, url_key
from mappings.marc.charset import encodable_field
from mappings.marc.fields import Field, MarcRecord
from mappings.marc.limits import Draft, fit
from mappings.marc.reading.crosswalk import chosen, statements_by_field
from mappings.marc.reading.elements import web_address
from mappings.marc.reading.merging import with_changed_codes, with_changed_subfields
from mappings.marc.reading.rows import is_read, match
from mappings.marc.tables import table
from mappings.model import Record, Statement
from mappings.original import MarcFormat, Original

Writer = Callable[[Record], MarcRecord]

_PARTS_OF_100 = (0, 8, 17, 20, 21, 22, 25, 26, 34, 36)
_CHARACTER_SETS = 26
_Key = tuple[str, str, str | None]


def with_original(record: Record, marc_format: MarcFormat, write: Writer) -> MarcRecord:
    """`write` makes the format's record from statements alone."""
    generated, originals = write(record), record.description.originals
    if not originals:
        return generated
    if original := next((one for one in originals if one.format == marc_format), None):
        fields = _Restoring(record, original, generated, write).fields()
        generated = generated._replace(leader=_leader(original.leader, generated.leader))
    else:
        fields = list(generated.fields)
    # An address in 001 is what this program writes there for want of a number.
    numbers = (one.number for one in originals if not is_web_url(one.number))
    if not (original and original.number) and (number := next(filter(None, numbers), None)):
        fields = _numbered(fields, marc_format, number)
    return _fitted(generated, fields, marc_format)


class _Restoring:
    def __init__(self, record: Record, original: Original, generated: MarcRecord, write: Writer) -> None:
        self._record, self._original, self._write = record, original, write
        self._now = generated.fields
        self._rules: dict[str, Any] = table("restoring")[original.format]
        self._said = statements_by_field(original)
        self._own = chosen(original, self._said)
        self._standing = set(map(_key, record.description.statements))
        self._lost = {found.element for found in self._own if _key(found) not in self._standing}

    def fields(self) -> list[Field]:
        merged_tags = {tag for row in self._rules["merged"] for tag in row["tags"]}
        kept = [
            (field, said)
            for field, said in zip(self._original.fields, self._said, strict=True)
            if field.tag not in self._rules["replaced"] and (field.tag in merged_tags or self._stands(said))
        ]
        told = {_key(found) for _, said in kept for found in said} | {
            _key(found) for found in self._own if found.tag == "leader"
        }
        fresh = [found for found in self._record.description.statements if _key(found) not in told]
        fields = [field for field, _ in kept]
        added = [*self._locations(fields)]
        if fresh or self._lost or self._record.topic:
            fields = self._merged(fields, fresh)
            unwanted = {*merged_tags, self._rules["location"], *self._rules["never_added"]}
            added += (field for field in self._written_for(fresh) if field.tag not in unwanted)
        present = {field.tag for field in fields}
        added += (field for field in self._now if self._is_needed(field, present))
        return _in_order(list(map(self._with_sound_codes, fields)), added)

    def _stands(self, said: Sequence[Statement]) -> bool:
        """A host lies in several fields, so relations stand or fall together."""
        return all(
            found.element not in self._lost or (_key(found) in self._standing and found.element != "relation")
            for found in said
        )

    def _written_for(self, statements: Sequence[Statement]) -> Iterator[Field]:
        """With the tags of the whole record, since an only author has another tag than a second one."""
        blank = set(self._fields_of((), topic=None))
        in_whole = {field.subfields: field for field in self._now}
        for field in self._fields_of(statements, self._record.topic):
            if field not in blank and not self._is_idle_note(field):
                yield field if field in self._now else in_whole.get(field.subfields, field)

    def _is_idle_note(self, field: Field) -> bool:
        """One that only says where the title was found, or what the whole record tells in another way."""
        if field.tag not in self._rules["notes"]:
            return False
        return field not in self._now or not any(
            statements_by_field(self._original._replace(fields=(field,)))
        )

    def _fields_of(self, statements: Iterable[Statement], topic: str | None) -> Sequence[Field]:
        description = self._record.description.with_statements(statements)
        return self._write(replace(self._record, description=description, topic=topic)).fields

    def _merged(self, fields: list[Field], fresh: Sequence[Statement]) -> list[Field]:
        """A field that a record has once takes, part by part, what has changed since it was read."""
        before = self._fields_of(self._own, self._record.topic)
        corrected = self._lost | {found.element for found in fresh if found.origin == "edit"}
        for row in self._rules["merged"]:
            own, old, new = (_first(some, row["tags"]) for some in (fields, before, self._now))
            if old == new:
                continue
            if own is None:
                fields = _in_order(fields, [new] if new else [])
                continue
            old, new = old or Field(own.tag), new or Field(own.tag)
            if row.get("is_coded"):
                merged = with_changed_codes(own, old, new)
            else:
                may_replace = not corrected.isdisjoint(row["elements"])
                replaced = row.get("title_codes", "") if "title" in corrected else ""
                merged = with_changed_subfields(own, old, new, may_replace=may_replace, replaced=replaced)
            fields[fields.index(own)] = merged
        return [field for field in fields if field.data or field.subfields]

    def _locations(self, kept: Sequence[Field]) -> Iterator[Field]:
        known = {url for field in kept for url in self._addresses(field)}
        return (field for field in self._now if not known.issuperset(self._addresses(field)))

    def _addresses(self, field: Field) -> set[str]:
        if field.tag != self._rules["location"] or not (found := match(field, self._original.format)):
            return set()
        return {url_key(url) for url in map(web_address, found.all("link")) if url}

    def _is_needed(self, field: Field, present: Collection[str]) -> bool:
        """What a library system requires or matches on, and a profile's local fields."""
        is_our_id = any(text.endswith(f"){self._record.id}") for text in field.values("a"))
        if is_our_id or field.tag in self._rules["replaced"]:
            return True
        is_local = field.tag[0] == "9" and field.tag not in self._rules["never_added"]
        is_local = is_local and not is_read(field.tag, self._original.format)
        is_of_our_number = field.tag == "003" and "001" not in present
        return field.tag not in present and (
            is_local or is_of_our_number or field.tag in self._rules["required"]
        )

    def _with_sound_codes(self, field: Field) -> Field:
        """UNIMARC 100 names the character set, which is now ours. Its other parts may not be blank."""
        if (
            field.tag != "100"
            or self._original.format != "unimarc"
            or not (ours := _first(self._now, ["100"]))
        ):
            return field
        codes = ours.values("a")[0]
        own = "".join(field.values("a")).ljust(len(codes))
        parts = (
            codes[start:end] if start == _CHARACTER_SETS or not own[start:end].strip() else own[start:end]
            for start, end in pairwise(_PARTS_OF_100)
        )
        return field._replace(subfields=(("a", "".join(parts)),))


def _key(found: Statement) -> _Key:
    return found.element, found.value, found.role or found.place or found.dates


def _first(fields: Iterable[Field], tags: Collection[str]) -> Field | None:
    return next((field for field in fields if field.tag in tags), None)


def _in_order(fields: list[Field], added: Iterable[Field]) -> list[Field]:
    """The library's fields keep their order, whatever it is."""
    for field in added:
        if field not in fields:
            place = next((at for at, other in enumerate(fields) if other.tag > field.tag), len(fields))
            last_of_tag = max(
                (end for end, other in enumerate(fields, 1) if other.tag == field.tag), default=0
            )
            fields.insert(last_of_tag or place, field)
    return fields


def _numbered(fields: Sequence[Field], marc_format: MarcFormat, number: str) -> list[Field]:
    ours = Field("903", subfields=(("", number),)) if marc_format == "irbis" else Field("001", data=number)
    return _in_order([field for field in fields if field.tag != ours.tag], [ours])


def _leader(own: str, generated: str) -> str:
    """The library's type, level and form of cataloguing; our status, lengths and character set."""
    if not own[6:8].isalpha():
        return generated
    status = own[5] if generated[5] == "n" and own[5] in "acnp" else generated[5]
    return f"{generated[:5]}{status}{own[6:9]}{generated[9:17]}{own[17:20]}{generated[20:]}"


def _fitted(generated: MarcRecord, fields: Sequence[Field], marc_format: MarcFormat) -> MarcRecord:
    encoding = generated.encoding
    encodable = list(fields) if encoding == "utf-8" else [encodable_field(one, encoding) for one in fields]
    built = generated._replace(fields=encodable, replaced=generated.replaced or encodable != fields)
    if marc_format == "irbis":
        return built
    fitted = fit([Draft(field, "format", essential=field.tag < "250") for field in encodable], encoding)
    return built._replace(
        fields=fitted.fields, warnings=list(dict.fromkeys(chain(built.warnings, fitted.warnings)))
    )
