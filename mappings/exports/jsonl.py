"""JSON Lines: a record's main values and all its statements, one record a line."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from mappings.cataloguing import Cataloguing
from mappings.model import Record, Statement

# What JSON lets stand, but a terminal acts on, UTF-8 cannot hold, or a reader takes for the end of a line.
_ESCAPED = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def record_object(record: Record) -> dict[str, Any]:
    description = record.description
    return {
        "id": record.id,
        "url": description.url,
        "source": description.source,
        "status": public_status(record),
        "title": description.title,
        "creators": description.creators,
        "date": description.date,
        "languages": description.languages,
        "statements": [_statement_object(statement) for statement in description.statements],
        "warnings": list(description.warnings),
        "review": list(description.review),
    }


def public_status(record: Record) -> str:
    """To whoever holds a copy, a hidden record is a withdrawn one."""
    return "withdrawn" if record.is_deleted else record.status


def json_line(data: object) -> bytes:
    text = json.dumps(data, ensure_ascii=False)
    return (_ESCAPED.sub(lambda found: f"\\u{ord(found[0]):04x}", text) + "\n").encode()


def write_jsonl(records: Iterable[Record], _: Cataloguing) -> Iterator[bytes]:
    return (json_line(record_object(record)) for record in records)


def _statement_object(statement: Statement) -> dict[str, Any]:
    always = dict.fromkeys(("element", "qualifier", "value", "scheme", "lang", "origin"))
    return always | statement.to_json()
