"""What a catalogue adds to a title, and a record that was made from one keeps."""

import re
from functools import cache
from typing import NamedTuple

from mappings.normal.names import is_surely_person, read_names
from mappings.normal.tables import table


class BareTitle(NamedTuple):
    value: str
    is_variant: bool = False
    """It came with a label such as `Alternate title:`."""


def bare_title(text: str) -> BareTitle:
    """Without the material designation, the statement of responsibility and the mark that leads to it."""
    label = _pattern("variant_labels", r"(?:{}): ").match(text)
    bare = text[label.end() :] if label else text
    if "[" in bare:
        bare = _pattern("designations", r" ?\[(?:{})\]").sub("", bare)
    title, _, responsibility = bare.partition(" / ")
    if responsibility and _names_someone(responsibility):
        bare = title
    return BareTitle(
        re.sub(r" [/:;=]$|(?<=\w)[,;]$|(?<=\w\))\.$", "", bare).strip() or text, label is not None
    )


def _names_someone(text: str) -> bool:
    """`by Ann Doe`, `О. Коваль`; not the second half of `Mills / Weirs`."""
    if _pattern("responsibility", r"\[?(?:{})(?!\w)").match(text):
        return True
    names = read_names(text.partition(" ; ")[0][:200])
    return (
        "." in text
        and bool(names)
        and all(one.kind == "person" and is_surely_person(one.value) for one in names)
    )


@cache
def _pattern(key: str, around: str) -> re.Pattern[str]:
    return re.compile(around.replace("{}", "|".join(table("titles")[key])), re.IGNORECASE)
