"""How many characters at the start of a title a catalogue passes over in filing it."""

import re

from mappings.marc.tables import table

_FIRST_WORD = re.compile(r"""(["'\[(*«“„]*)([^\W\d_]+)(?: |(['’]))[ "'\[\]()*«“„]*(?=\S)""")


def non_filing(title: str, language: str | None) -> int:
    """An initial article with the marks around it. Marks alone are not counted."""
    rules = table("filing")
    found = _FIRST_WORD.match(title)
    if not found or title[found.end(1) :].lower().startswith(tuple(map(str.lower, rules["exceptions"]))):
        return 0
    word = found[2].lower() + ("'" if found[3] else "")
    articles = f"{rules['articles']} {rules['also'].get(language, '')}".split()
    is_article = word in articles and word not in rules["never"].get(language, "").split()
    return found.end() if is_article and found.end() < 10 else 0
