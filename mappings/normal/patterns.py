"""Regular expressions made from the lists of `data/`."""

import re
from functools import cache

from mappings.normal.tables import table


def any_of(path: str) -> str:
    """The source of a pattern for any entry of the list `file.key` or `file.section.key`."""
    name, *keys = path.split(".", 2)
    entries = table(name)[keys[0]]
    return f"(?:{'|'.join(entries[keys[1]] if keys[1:] else entries)})"


@cache
def pattern(source: str) -> re.Pattern[str]:
    """Each `<file.key>` in the source stands for any entry of that list. Letter case does not count."""
    return re.compile(re.sub(r"<(\w+\.[\w.]+)>", lambda name: any_of(name[1]), source), re.IGNORECASE)
