"""Lists written as text: numbered or not, with a name before or after each address, or on the line above."""

import re

from harvester.sources.lists.rows import Row, Sheet, caption, has_scheme

_MARKER = re.compile(
    r"\s*(?:\(?\d{1,4}(?:\.\d{1,3})*(?:\)|\.(?!\d))|[•·▪◦●■➢✓\uf0a7\uf0b7]|[*o–—-](?=\s))\s*"
)

# A bare name must be in lower case and end as a domain does, so that "ім.Франка" is none.
_ADDRESS = re.compile(
    r"(?i:https?://|(?<![\w.@])www\.)[^\s<>\"«»“”]+"
    r"|(?<![\w.@/-])(?:(?:[a-z0-9-]+\.)+[a-z]{2,}|(?:[\w-]+\.)+(?:укр|рф|бел))(?![\w@-]|\.\w)(?:[:/][^\s<>\"«»]*)?"
)
# The set phrases of a bibliographic reference.
_FORMULA = re.compile(
    r"\[(?:[еэ]лектронн\w+ ресурс|electronic resource|online)\]"
    r"|\b(?:режим доступ[ау]|available (?:at|from)|url)\b"
    r"|\((?:дата (?:звернення|обращения)|accessed)[^)]*\)|(?:назва з|загл\. с) [еэ]кран[ау]",
    re.IGNORECASE,
)
_EDGES = " \t\xa0–—-:;,|=<>/"
_LONGEST_LINE = 4000


def from_lines(text: str) -> Sheet | None:
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1)]
    lines = [(number, line[:_LONGEST_LINE]) for number, line in lines if line and not line.startswith("#")]
    entries = [_entries(line) for _, line in lines]
    # Under a title, a first address without a name is no sign that names stand above their addresses.
    pairs = [
        at
        for at in range(len(lines) - 1)
        if not entries[at] and entries[at + 1] and not entries[at + 1][0][1]
    ]
    is_paired = len(pairs) > max(1, 0.8 * sum(map(bool, entries)))
    rows, notes = [], []
    for at, (number, line) in enumerate(lines):
        if entries[at]:
            rows += [Row(number, entry) for entry in entries[at]]
        elif at in pairs and (is_paired or _MARKER.match(line)) and not _MARKER.match(lines[at + 1][1]):
            entries[at + 1][0][1] = _name(_unmarked(line))
        else:
            notes.append(f'row {number} has no address, and is passed over: "{caption(line) or line[:20]}"')
    return Sheet({"url": 0, "name": 1}, rows, notes, has_captions=True) if rows else None


def has_address(line: str) -> bool:
    return bool(_ADDRESS.search(line[:_LONGEST_LINE]))


def is_item(text: str) -> bool:
    """Whether it has a number or a bullet, and something after that."""
    return _unmarked(text) not in (text, "")


def _entries(line: str) -> list[list[str]]:
    """Each address of a line with its name. Only the first can have one."""
    line = _unmarked(line)
    if has_scheme(line) and " " in line:
        return [[line, ""]]
    found = list(_ADDRESS.finditer(line))
    # Beside a full address, something like "Slovnyk.ua" is the site's name.
    found = [one for one in found if "://" in one[0]] or found
    if not found:
        return []
    after = line[found[0].start() + len(_trimmed(found[0][0])) : found[1].start() if found[1:] else None]
    name = _name(line[: found[0].start()]) or _name(after.lstrip(".)]"))
    return [[_trimmed(one[0]), name if one is found[0] else ""] for one in found]


def _unmarked(line: str) -> str:
    return line[marker.end() :] if (marker := _MARKER.match(line)) else line


def _trimmed(address: str) -> str:
    """Without the punctuation of its sentence."""
    while address[-1] in ".,;:!?'’]" or (address[-1] == ")" and address.count(")") > address.count("(")):
        address = address[:-1]
    return address


def _name(text: str) -> str:
    name = _FORMULA.sub("", text).rstrip(f"{_EDGES}.([").lstrip(_EDGES)
    if name[:1] + name[-1:] in ("()", "[]", "«»", '""', "“”"):
        name = name[1:-1]
    return caption(name)
