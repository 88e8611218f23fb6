"""Properties that a program filled in, and that say nothing of the work."""

from urllib.parse import unquote, urlsplit

from harvester.extractors.documents.contents import E_BOOKS
from harvester.extractors.tables import phrases, table
from mappings.model import Statement
from mappings.normal.names import read_names
from mappings.normal.text import clean_text

_LONGEST_JUDGED = 2000


def is_junk(found: Statement, url: str) -> bool:
    value = clean_text(found.value[:_LONGEST_JUDGED])
    if not value or "\ufffd" in value:
        return True
    # An e-book's title is typed by its publisher, and may well be `1984`.
    is_of_book = found.origin in E_BOOKS
    is_judged = found.element in table("documents")["junk"] and not (is_of_book and found.element == "title")
    if is_judged and phrases(f"documents.junk.{found.element}").fullmatch(value):
        return True
    if is_judged and found.element == "title":
        return " " not in value and value == unquote(urlsplit(url).path).rpartition("/")[2].rpartition(".")[0]
    return found.element == "creator" and not is_of_book and _is_account(value)


def _is_account(value: str) -> bool:
    """Office programs give the name of whoever is signed in: `Olena`, `admin`."""
    return all(name.kind == "unknown" and " " not in name.value for name in read_names(value))
