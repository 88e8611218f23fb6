"""What is wrong with one record. The codes that each format allows are in data/validation.toml."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from mappings.marc.fields import Field, MarcRecord
from mappings.marc.tables import table
from mappings.marc.validation.files import is_unimarc
from mappings.marc.validation.imprint import date_faults

_CONTROL_CHARACTER = re.compile("[\x00-\x1a\x1c-\x1f]")


def faults_of(record: MarcRecord) -> list[str]:
    unimarc = is_unimarc(record)
    rules = table("validation")["unimarc" if unimarc else "marc21"]
    faults = [
        *_coded_faults("leader", record.leader, rules["leader"]),
        *_count_faults(record, rules),
        *(fault for field in record.fields for fault in _field_faults(field)),
        *(_unimarc_faults if unimarc else _marc21_faults)(record, rules),
    ]
    return list(dict.fromkeys(faults))


def _coded_faults(name: str, coded: str, rules: Mapping[str, Any]) -> list[str]:
    if len(coded) != rules["length"]:
        return [f"{name} has {len(coded)} characters, not {rules['length']}"]
    return [
        f'{name}/{place} ({meaning}) is "{found.replace(" ", "#")}"'
        for place, (meaning, allowed) in rules["positions"].items()
        if not re.fullmatch(allowed, found := coded[int(place[:2]) : int(place[-2:]) + 1], re.ASCII)
    ]


def _count_faults(record: MarcRecord, rules: Mapping[str, Any]) -> Iterator[str]:
    counts = Counter(field.tag for field in record.fields)
    for name in rules["mandatory"]:
        tag, _, code = name.partition("$")
        if not any(not code or field.values(code) for field in record.tagged(tag)):
            yield f"{name if counts[tag] else tag} is missing"
    yield from (f"{tag} is repeated" for tag in rules["once"] if counts[tag] > 1)
    if sum(counts[tag] for tag in rules["main_entries"]) > 1:
        yield f"there is more than one main entry ({', '.join(rules['main_entries'])})"


def _field_faults(field: Field) -> Iterator[str]:
    if any(map(_CONTROL_CHARACTER.search, (field.data, *(text for _, text in field.subfields)))):
        yield f"{field.tag} holds a control character"
    if not (field.data if field.is_control else field.subfields):
        yield f"{field.tag} is empty"
    elif len(field.indicators) != 2:
        yield f"{field.tag} does not begin with two indicators"
    yield from (f"{field.tag}${code} is empty" for code, text in field.subfields if not text)


def _unimarc_faults(record: MarcRecord, rules: Mapping[str, Any]) -> Iterator[str]:
    if record.leader[6:7] in ("a", "b") and not any(record.tagged("101")):
        yield "101 is missing"
    languages = (code for field in record.tagged("101") for code in field.values("a"))
    yield from (
        f'101$a "{code}" is no language code' for code in languages if not re.fullmatch("[a-z]{3}", code)
    )
    for coded in [text for field in record.tagged("100") for text in field.values("a")][:1]:
        yield from _coded_faults("100$a", coded, rules["coded"])
        if len(coded) == rules["coded"]["length"]:
            yield from _entry_date_faults("100$a/00-07", coded[:8])
            imprints = [text for field in record.tagged("210", "214") for text in field.values("d")]
            yield from date_faults("100$a/08-16", coded[8:17], "210$d", imprints, rules["dates"])


def _marc21_faults(record: MarcRecord, rules: Mapping[str, Any]) -> Iterator[str]:
    for coded in [field.data for field in record.tagged("008")][:1]:
        yield from _coded_faults("008", coded, rules["coded"])
        if len(coded) != rules["coded"]["length"]:
            return
        # The century is not recorded; this one has every day that the last one had.
        yield from _entry_date_faults("008/00-05", f"20{coded[:6]}")
        for material in rules["materials"]:
            if re.fullmatch(material["leader"], record.leader[6:8]):
                yield from _coded_faults("008", coded, {**material, "length": len(coded)})
        fields = list(record.tagged("260", "264"))
        imprints = [text for field in fields for text in field.values("c")]
        yield from date_faults(
            "008/06-14", coded[6:15], f"{fields[0].tag if fields else ''}$c", imprints, rules["dates"]
        )
        listed = [
            code
            for field in record.tagged("041")
            if field.indicators[1:] == " "
            for code in field.values("a")
        ]
        if listed and coded[35:38] not in (listed[0][:3], "mul", "zxx", "|||", "   "):
            yield f'008/35-37 says "{coded[35:38]}", but 041 begins with "{listed[0]}"'


def _entry_date_faults(name: str, digits: str) -> Iterator[str]:
    if re.fullmatch("[0-9]{8}", digits):
        try:
            date.fromisoformat(digits)
        except ValueError:
            yield f"{name} (date entered) is no day of the calendar"
