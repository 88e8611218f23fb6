"""What a word is, and which spellings are one word. The index, queries and highlighting all go by this."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

_APOSTROPHES = "'`´ʹʻʼʽ‘’‛′＇"

_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff"
_CYRILLIC = "\u0400-\u04ff"
_LETTER = rf"[^\W_{_IDEOGRAPHS}ʹʻʼʽ]"
# Accents, ties, soft hyphens, joiners; and an apostrophe in a Cyrillic word, which is also typed as " or *.
_JOINT = (
    r"[\u0300-\u036f\ufe20-\ufe23\u00ad\u200c\u200d\u2060]"
    rf"|(?<=[{_CYRILLIC}])[{_APOSTROPHES}](?=[{_CYRILLIC}])"
    r"|(?<=[бпвмфрБПВМФР])[\"”*](?=[яюєїЯЮЄЇ])"
)
_WORD = re.compile(rf"{_LETTER}+(?:(?:{_JOINT}){_LETTER}*)*|[{_IDEOGRAPHS}]")
_HAS_CYRILLIC = re.compile(f"[{_CYRILLIC}]").search
_LOOK_ALIKES = str.maketrans("aceiïopxy", "асеіїорху")
_LATIN_OTHERS = re.compile("[bdfghj-nq-wz]")
_PLAIN = str.maketrans({"ґ": "г", "ł": "l", "ø": "o", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_OWN_LETTERS = "йїў"
_LONGEST = 64
_PUNCTUATION_TO_SPACES = bytes.maketrans(b"-.,:;!?()/", b" " * 10)
# Most words need no more than lower case.
_FOLDED = f"[а-яєії]{{1,{_LONGEST}}}|[a-z0-9]{{1,{_LONGEST}}}"
_IS_FOLDED = re.compile(_FOLDED).fullmatch


def words_of(text: str) -> list[str]:
    """`Пам’ять КИЄВА` gives память, києва."""
    runs = text.lower().encode(errors="replace").translate(_PUNCTUATION_TO_SPACES).decode().split()
    words: list[str] = []
    for run in runs:
        if (run.isalnum() and len(run) <= _LONGEST) if run.isascii() else _IS_FOLDED(run):
            words.append(run)
        else:
            words += _words_in_run(run)
    return words


def folded(text: str) -> str:
    """The text's words, parted by spaces."""
    return " ".join(words_of(text))


def located(text: str) -> Iterator[tuple[str, int, int]]:
    """Each word with its start and end in the text."""
    return ((word, *found.span()) for found in _WORD.finditer(text) if (word := _fold(found[0])))


def is_ideograph(character: str) -> bool:
    """Chinese and Japanese are written without spaces, so each of their signs counts as a word."""
    return re.fullmatch(f"[{_IDEOGRAPHS}]", character) is not None


@lru_cache(maxsize=4096)
def _words_in_run(run: str) -> tuple[str, ...]:
    return tuple(filter(None, map(_fold, _WORD.findall(run))))


def _fold(word: str) -> str:
    if _IS_FOLDED(word := word.lower()):
        return word
    word = unicodedata.normalize("NFKC", word).casefold()
    if _HAS_CYRILLIC(word) and not _LATIN_OTHERS.search(word):
        word = unicodedata.normalize("NFC", word.translate(_LOOK_ALIKES))
    return "".join(map(_bare, word))[:_LONGEST]


@lru_cache(maxsize=4096)
def _bare(letter: str) -> str:
    """The letter without its accents; й and ї are letters of their own."""
    if letter in _OWN_LETTERS:
        return letter
    parts = unicodedata.normalize("NFD", letter).translate(_PLAIN)
    return "".join(part for part in parts if part.isalnum() and part not in _APOSTROPHES)
