"""From entries to fields, the same way in both formats."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from mappings.marc.charset import encodable_field
from mappings.marc.facts import Facts
from mappings.marc.fields import Field, MarcRecord
from mappings.marc.limits import Draft, fit
from mappings.marc.patterns import Values
from mappings.marc.profiles import LOCAL, Profile
from mappings.model import Record
from mappings.original import MarcFormat
from mappings.vocabulary.text import one_line


class Entry(NamedTuple):
    """Values for one row of a crosswalk."""

    section: str
    rows: str | tuple[str | None, ...]
    """A row's name, or several, of which the first that the profile has is taken."""
    values: Values
    splits: bool = False
    essential: bool = False
    link: str = ""
    """MARC 21's $8, which ties the field to the one that says how it was made."""


class Losses(NamedTuple):
    """What the coded field must own up to."""

    replaced: bool
    shortened: bool


def build(
    facts: Facts,
    profile: Profile,
    leader: str,
    entries: Iterable[Entry],
    coded: Callable[[Losses], str],
    encoding: str = "utf-8",
) -> MarcRecord:
    common = _record_values(facts)
    local = (Entry(LOCAL, key, {}) for section, key in profile.rows if section == LOCAL)
    drafts = list({draft.field: draft for draft in _drafts(profile, chain(entries, local), common)}.values())
    warnings = []
    if encoding != "utf-8":
        for at, draft in enumerate(drafts):
            if (field := encodable_field(draft.field, encoding)) != draft.field:
                drafts[at] = draft._replace(field=field)
                warnings.append(
                    f"{draft.element}: characters that {encoding} lacks are replaced in {field.tag}"
                )
    fitted = fit(drafts, encoding)
    last = Entry("record", "coded", {"coded": coded(Losses(bool(warnings), fitted.shortened))})
    fields = [*fitted.fields, *(draft.field for draft in _drafts(profile, [last], common))]
    fields.sort(key=attrgetter("tag"))
    return MarcRecord(leader, fields, encoding, [*dict.fromkeys(warnings), *fitted.warnings], bool(warnings))


def with_own_fields(
    record: Record, marc_format: MarcFormat, write: Callable[[Record], MarcRecord]
) -> MarcRecord:
    """A record that came from the library keeps the library's fields. No other loads the MARC reader."""
    if not record.description.originals:
        return write(record)
    from mappings.marc.reading.restoring import with_original

    return with_original(record, marc_format, write)


def record_status(facts: Facts) -> str:
    """Leader/05."""
    return "d" if facts.record.is_deleted else "c" if facts.record.revision > 1 else "n"


def _drafts(profile: Profile, entries: Iterable[Entry], common: Values) -> Iterator[Draft]:
    for entry in entries:
        for field in _fields(profile, entry, {**common, **entry.values}):
            if entry.link and not field.is_control:
                field = field._replace(subfields=(("8", entry.link), *field.subfields))
            yield Draft(field, entry.section, entry.splits, entry.essential)


def _fields(profile: Profile, entry: Entry, values: Values) -> list[Field]:
    for name in (entry.rows,) if isinstance(entry.rows, str) else filter(None, entry.rows):
        patterns = profile.rows.get((entry.section, name))
        if patterns == ():
            break
        # A page's own qualifier can be the name of a row that has no use for its value.
        if fields := [field for pattern in patterns or () for field in pattern.fields(values)]:
            return fields
    return []


def _record_values(facts: Facts) -> Values:
    record, agency = facts.record, facts.agency
    return {
        "id": record.id,
        "url": facts.url,
        "agency": agency.code.strip(),
        "agency_name": agency.name.strip(),
        "agency_country": agency.country,
        "cataloguing_language": agency.language,
        "entered": f"{record.entered:%Y%m%d}",
        "source": one_line(record.source_name or ""),
        "topic": one_line(record.topic or ""),
    }
