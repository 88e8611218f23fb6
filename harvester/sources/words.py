"""Looks up what people type for a column, a schedule or a kind of source."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple

Subject = Literal["columns", "schedules", "kinds"]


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
    tables = tomllib.loads((files(__package__) / "words.toml").read_text("utf-8"))
    return {
        subject: {
            word: Meaning(term, rank) for term, words in table.items() for rank, word in enumerate(words)
        }
        for subject, table in tables.items()
    }
