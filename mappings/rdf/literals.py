"""The datatype of a date, and the language of a text."""

import re

from mappings.marc.facts import Facts
from mappings.marc.scripts import script_of, scripts_of_language
from mappings.model import Statement
from mappings.normal.languages import language_tag as tag_of_code
from mappings.rdf.nodes import Text
from mappings.vocabulary.dates import read_dating
from mappings.vocabulary.text import language_tag

_DATE_TYPES = {4: "xsd:gYear", 7: "xsd:gYearMonth", 10: "xsd:date"}
_MOMENT = re.compile(r"T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:Z|[+-](?:0\d|1[0-3]):[0-5]\d)?", re.ASCII)


def date_text(value: str) -> Text:
    dating = read_dating(value)
    if dating is None:
        return Text(value)
    point = dating.start
    if not (dating.kind == "single" and point and point.is_exact):
        return Text(value, None, "edtf:EDTF")
    if point.day and _MOMENT.fullmatch(value, len(point.iso)):
        return Text(value, None, "xsd:dateTime")
    return Text(point.iso, None, _DATE_TYPES[len(point.iso)])


def in_language_of_work(statement: Statement, facts: Facts) -> Text:
    """An unmarked text takes the one language of the work that is written in its script."""
    tag = language_tag(statement)
    if not tag and facts.languages:
        script = script_of(statement.value)
        fitting = [code for code in facts.languages if script in scripts_of_language(code)]
        tag = tag_of_code(fitting[0]) if len(fitting) == 1 else None
    return Text(statement.value, tag)
