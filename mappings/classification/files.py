"""A library's own scheme, from SKOS or from a table."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from mappings.classification import Class
from mappings.errors import HarvesterError
from mappings.normal.languages import language_code
from mappings.textfiles import read_text

_SYNTAXES = {".ttl": "turtle", ".nt": "nt", ".rdf": "xml", ".xml": "xml", ".owl": "xml", ".skos": "xml"}
_NUMBER = re.compile(r"[^\s]*\d[^\s]*|[A-ZА-Я]{1,3}")
_DELIMITERS = "\t;,"


def read_classes(path: Path, language: str) -> list[Class]:
    """`language` is that of the captions which name none."""
    syntax = _SYNTAXES.get(path.suffix.lower())
    classes = list(_from_skos(path, syntax, language) if syntax else _from_table(path, language))
    if not classes:
        wanted = "skos:notation and skos:prefLabel" if syntax else "a number, a tab and a caption"
        raise HarvesterError(f"{path} has no class; each needs {wanted}")
    return classes


def _from_table(path: Path, language: str) -> Iterator[Class]:
    """Rows of a number, a caption and any further phrases. A first row with no number is a header."""
    lines = [
        line if line.strip() and not line.startswith("# ") else "" for line in read_text(path).split("\n")
    ]
    first = next(filter(None, lines), "")
    delimiter = next((mark for mark in _DELIMITERS if mark in first), "\t")
    rows = csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, strict=True)
    is_first = True
    try:
        for row in rows:
            if not any(cells := [" ".join(cell.split()) for cell in row]):
                continue
            number, caption, *topics = *cells, ""
            if _NUMBER.fullmatch(number) and caption:
                # A spreadsheet takes 63.3 for a number, and may write it with a comma.
                yield Class(number.replace(",", "."), {language: caption}, tuple(filter(None, topics)))
            elif not is_first:
                raise HarvesterError(f"{path}, line {rows.line_num}: give a number, a tab and a caption")
            is_first = False
    except csv.Error as error:
        raise HarvesterError(f"{path}, line {rows.line_num}: {error}; look at its quotation marks") from None


def _from_skos(path: Path, syntax: str, language: str) -> Iterator[Class]:
    from rdflib import SKOS, Graph

    try:
        graph = Graph().parse(data=path.read_bytes() if syntax == "xml" else read_text(path), format=syntax)
    except OSError as error:
        raise HarvesterError(f"{path} cannot be read: {error.strerror}") from None
    except Exception as error:  # Each of rdflib's parsers has errors of its own.
        raise HarvesterError(f"{path} cannot be read as SKOS: {' '.join(str(error).split())[:200]}") from None
    for concept, number in graph.subject_objects(SKOS.notation):
        captions = {}
        for label in graph.objects(concept, SKOS.prefLabel):
            captions[language_code(getattr(label, "language", None) or "") or language] = str(label).strip()
        notes = (note for kind in (SKOS.altLabel, SKOS.scopeNote) for note in graph.objects(concept, kind))
        if captions:
            yield Class(str(number).strip(), captions, tuple(sorted(map(str, notes))))
