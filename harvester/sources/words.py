"""Looks up what people type for a column or for one of a few choices."""

import re
import unicodedata
from functools import cache
from typing import Literal, NamedTuple

from mappings.tables import packaged_table

Subject = Literal["columns", "schedules", "kinds", "scopes", "switches", "folders"]


class Meaning(NamedTuple):
    term: str
    rank: int
    """The lower, the surer."""


def meaning(subject: Subject, text: str) -> Meaning | None:
    """
    >>> meaning("schedules", " Щодня ").term
    'daily'
    """
    plain = re.sub(r"\(.*\)|[_:*]", " ", unicodedata.normalize("NFKC", text).casefold())
    return _words()[subject].get(" ".join(re.sub("[’ʼ`]", "'", plain).split()))


@cache
def _words() -> dict[str, dict[str, Meaning]]:
    tables = packaged_table("harvester.sources", "words")
    return {
        subject: {
            word: Meaning(term, rank) for term, words in table.items() for rank, word in enumerate(words)
        }
        for subject, table in tables.items()
    }
