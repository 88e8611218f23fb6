"""Text as a record holds it: one line of NFC, with no entities, markup or control characters."""

import html
import re
import unicodedata

from mappings.normal.tables import table, word_set

# Without its semicolon `&copy` is more often a part of an address than an entity.
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z][A-Za-z\d]{1,30});")
_TAG = re.compile(r"(?i)</?(?:(?P<prefix>[a-z]{1,8}):)?(?P<name>[a-z][a-z\d-]*)(?:\s[^<>]*=[^<>]*|\s*/?)>")
_HIDDEN = re.compile(r"<!--[^<>]*-->|<(script|style)\b[^<>]*>[^<]*</\1>|<!\[CDATA\[|\]\]>", re.IGNORECASE)
# Joiners stay: Persian and the Indic scripts are spelt with them.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ud800-\udfff"
    "\ufeff\ufffe\uffff]"
)
_WINDOWS_PUNCTUATION = re.compile("[\x80\x84\x91-\x97\x99]")
# UTF-8 that was read as Windows-1252 or Windows-1251.
_MOJIBAKE = re.compile("[ÃÂÐÑÅÄ][\x80-\xbf‚„…‘’“”–—€œžŸ]|â[€\x80]|[РС][°µ»ѕЅ‚ЂЃ][РС]")
# `\"a`, `{\'e}`, `\v{s}`
_TEX_ACCENT = re.compile(r"""(\{)?\\(?:(["'`^~=.])|([cvuHkr])(?=[{ ]) ?)(\{)?\\?([A-Za-z])(?(4)\})(?(1)\})""")
_TEX_LETTER = re.compile(r"\{\\([a-zA-Z]{1,2})\}|\\([a-zA-Z]{1,2})\{\}")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|«[^«»]*»")
_CYRILLIC = re.compile("[\u0400-\u04ff]")
_QUOTED_LENGTH = 60
_MOST_ESCAPINGS = 8


def clean_text(text: str) -> str:
    """Publishing systems escape a value twice or more, so the cleaning repeats until nothing changes."""
    for _ in range(_MOST_ESCAPINGS):
        text, before = _cleaned_once(text), text
        if text == before or (text.isascii() and "&" not in text and "<" not in text):
            break
    return text


def is_cyrillic(text: str) -> bool:
    """Whether any letter is."""
    return _CYRILLIC.search(text) is not None


def quoted(text: str) -> str:
    """A value as a warning cites it."""
    return f'"{text}"' if len(text) <= _QUOTED_LENGTH else f'"{text[:_QUOTED_LENGTH]}…"'


def split_outside_brackets(text: str, separator: re.Pattern[str]) -> list[str]:
    """The non-empty parts, trimmed. A separator within brackets or «guillemets» separates nothing."""
    if not separator.search(text):
        return [trimmed] if (trimmed := text.strip()) else []
    masked = _BRACKETED.sub(lambda found: "_" * len(found[0]), text)
    parts, start = [], 0
    for found in separator.finditer(masked):
        parts.append(text[start : found.start()])
        start = found.end()
    return [trimmed for part in (*parts, text[start:]) if (trimmed := part.strip())]


def _cleaned_once(text: str) -> str:
    if "&" in text:
        text = _ENTITY.sub(_character, text)
    if "<" in text:
        text = _TAG.sub(_without_tag, _HIDDEN.sub("", text))
    if "\\" in text:
        text = _TEX_LETTER.sub(_tex_letter, _TEX_ACCENT.sub(_accented, text))
    if not text.isascii():
        text = unicodedata.normalize("NFC", _repaired(text))
    if not text.isprintable():
        text = _WINDOWS_PUNCTUATION.sub(lambda found: found[0].encode("latin-1").decode("cp1252"), text)
        text = _INVISIBLE.sub("", " ".join(text.split()))
    return " ".join(text.split()) if "  " in text else text.strip()


def _character(entity: re.Match[str]) -> str:
    character = html.unescape(entity[0])
    # `unescape` also reads the start of an unknown name: `&notes;` as `¬es;`.
    return entity[0] if len(character) > 2 else character


def _accented(command: re.Match[str]) -> str:
    """Only where such a letter exists: `\"Mills\"` is a quotation that was escaped."""
    accent = command[2] or command[3]
    letter = unicodedata.normalize("NFC", command[5] + table("text")["tex_accents"][accent])
    is_bare = not (command[1] or command[4] or command.string[: command.start()][-1:].isalpha())
    is_quote = accent in "\"'" and is_bare and re.search(rf"\\{accent}(?![\w{{\\])", command.string)
    return letter if len(letter) == 1 and not is_quote and not (is_bare and accent == ".") else command[0]


def _tex_letter(command: re.Match[str]) -> str:
    return str(table("text")["tex_letters"].get(command[1] or command[2], command[0]))


def _without_tag(tag: re.Match[str]) -> str:
    """Only names of HTML and JATS are markup: `List<T>` and `a <x and y> b` are text."""
    name = tag["name"].lower()
    if name in word_set("text", "block_tags"):
        return " "
    return "" if tag["prefix"] or name in word_set("text", "inline_tags") else tag[0]


def _repaired(text: str) -> str:
    if not _MOJIBAKE.search(text):
        return text
    import ftfy

    return ftfy.fix_encoding(text)
