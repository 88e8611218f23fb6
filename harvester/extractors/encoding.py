"""From bytes to text. A declared encoding is believed only when the bytes bear it out."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice

import webencodings

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LABEL = rb"""\s{0,9}=[\s"']{0,9}([\w.:-]+)"""
_IN_HEADER = re.compile(rb"charset" + _LABEL, re.IGNORECASE)
_IN_MARKUP = re.compile(
    rb"<(?:meta\b[^<>]{0,200}?charset|\?xml\b[^<>]{0,50}?encoding)" + _LABEL, re.IGNORECASE
)
_DECLARATION_REACH = 16384
_HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
# Letters of Central Europe, Turkey and the Baltic, which Latin-1 shows as signs or rare letters: ³ ¿ ø þ.
_NOT_WESTERN = re.compile(
    rb"[\x8c\x9c\x9f\xa3\xb1\xb3\xb6\xb9\xbc\xbe\xbf\xec\xf0\xf5\xf8\xfd\xfe](?<=[a-zA-Z].)[a-z]"
)
_FEWEST_ODD_LETTERS = 2
_MOST_SEARCHED = 200_000
_SAMPLE_RUNS = 300
_SAMPLE_BYTES = 8192
_SHORT_SAMPLE = 40

# KOI8-U reads all of KOI8-R's letters, and Ukrainian pages are often declared as KOI8-R.
_SUPERSETS = {
    "koi8-r": "koi8-u",
    "gbk": "gb18030",
    "gb2312": "gb18030",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}
_CYRILLIC = ("cp1251", "koi8-u", "cp866", "iso8859-5")
_LATIN = ("cp1252", "cp1250", "iso8859-2", "cp1254", "cp1257", "iso8859-15")
_ALPHABETS = ("cp1253", "cp1255", "cp1256", "cp874")
_EAST_ASIAN = ("gb18030", "big5hkscs", "cp932", "euc_jis_2004", "cp949")
# These are three quarters of Ukrainian or Russian text, and under two fifths of it in a wrong code page.
_COMMON_LETTERS = "оеаиінтсрвлкм"
_LEAST_COMMON_SHARE = 0.55
_DECLARATION_BONUS = 0.2
_CAPITAL_WEIGHT = 0.85


def decode(body: bytes, content_type: str = "") -> str:
    """The text of a page, feed or XML reply. Never raises: a byte that fits nothing becomes U+FFFD."""
    return as_utf8(body, content_type).decode()


def as_utf8(body: bytes, content_type: str = "") -> bytes:
    """The same text as sound UTF-8, which most pages are already."""
    return transcoded(body, content_type)[0]


def transcoded(body: bytes, content_type: str = "") -> tuple[bytes, str]:
    """Sound UTF-8, and the codec that a browser would use for the queries of the page's links."""
    if encoding := _wide_encoding(body):
        return body.decode(encoding, "replace").encode(errors="replace"), "utf-8"
    body = body.removeprefix(codecs.BOM_UTF8)
    if encoding := _other_than_utf8(body, content_type):
        return body.decode(encoding, "replace").encode(errors="replace"), encoding
    return body, next(_declarations(body, content_type), "utf-8") if body.isascii() else "utf-8"


def _other_than_utf8(body: bytes, content_type: str) -> str | None:
    if body.isascii():
        # The one encoding of the web that passes for ASCII.
        is_japanese = b"\x1b" in body and "iso2022_jp" in _declarations(body, content_type)
        return "iso2022_jp" if is_japanese else None
    try:
        body.decode()
    except UnicodeDecodeError:
        return _narrow_encoding(body, list(_declarations(body, content_type)))
    return None


def _wide_encoding(body: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if body.startswith(mark):
            return encoding
    # Markup begins with ASCII, so in UTF-16 every other byte is zero.
    even, odd = body[0:64:2].count(0), body[1:64:2].count(0)
    if max(even, odd) >= 6 and min(even, odd) <= 1:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declarations(body: bytes, content_type: str) -> Iterator[str]:
    """The page's own first: a header is often only the server's default."""
    in_header = _IN_HEADER.findall(content_type.encode("ascii", "ignore"))
    for label in (*_IN_MARKUP.findall(body, 0, _DECLARATION_REACH), *in_header):
        name = label.decode()
        found = webencodings.lookup(name) or webencodings.lookup(re.sub(r"(?i)^(win|cp)[-_]?", "cp", name))
        if found and not found.name.startswith(("utf-16", "x-user", "replacement")):
            yield _SUPERSETS.get(found.codec_info.name, found.codec_info.name)


def _narrow_encoding(body: bytes, declared: list[str]) -> str:
    if _is_damaged_utf8(body, is_declared="utf-8" in declared):
        return "utf-8"
    runs = list(islice(_HIGH_BYTES.finditer(body), _SAMPLE_RUNS))
    sample = b"".join(run[0] for run in runs)
    is_latin = sum(len(run[0]) for run in runs if _is_word(run)) < len(sample) / 3
    shares = {page: _common_share(sample, page) for page in _CYRILLIC}
    likeliest = max(_CYRILLIC, key=lambda page: shares[page] + _DECLARATION_BONUS * (page in declared))
    is_cyrillic = not is_latin and shares[likeliest] >= _LEAST_COMMON_SHARE
    for encoding in declared:
        if encoding in _CYRILLIC:
            is_likely = encoding == likeliest and (is_cyrillic or len(sample) < _SHORT_SAMPLE)
            fits = sum(map(_is_accent, runs)) < len(runs) / 2 if is_latin else is_likely
        elif encoding in _LATIN:
            fits = is_latin
        else:
            fits = encoding != "utf-8" and not is_cyrillic
        if fits:
            return _western_or_not(body) if encoding == "cp1252" else encoding
    return (
        likeliest
        if is_cyrillic
        else _detected(body, _LATIN if is_latin else (*_CYRILLIC, *_ALPHABETS, *_LATIN))
    )


def _western_or_not(body: bytes) -> str:
    """Latin-1 is many a server's default, whatever Latin alphabet its pages are in."""
    odd = len(_NOT_WESTERN.findall(body, 0, _MOST_SEARCHED))
    if odd < _FEWEST_ODD_LETTERS:
        return "cp1252"
    detected = _detected(body, _LATIN)
    return detected if codecs.lookup(detected).name in _LATIN[1:-1] else "cp1252"


def _is_damaged_utf8(body: bytes, *, is_declared: bool) -> bool:
    """A summary cut in mid-letter, or a footer in another encoding, does not make a page anything else."""
    text = body.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return good >= bad * (0.6 if is_declared else 3)


def _common_share(sample: bytes, encoding: str) -> float:
    text = sample.decode(encoding, "replace")
    small, capital = (sum(map(text.count, letters)) for letters in (_COMMON_LETTERS, _COMMON_LETTERS.upper()))
    return (small + _CAPITAL_WEIGHT * capital) / len(text)


def _is_word(run: re.Match[bytes]) -> bool:
    """Latin text has its accented letters singly, while any other script has whole words of such bytes."""
    return len(run[0]) > 3 or (len(run[0]) == 3 and not _is_accent(run))


def _is_accent(run: re.Match[bytes]) -> bool:
    """Whether the bytes are letters within a Latin word. Below 0xC0 they are mostly punctuation."""
    before, after = run.string[run.start() - 1 : run.start()], run.string[run.end() : run.end() + 1]
    return max(run[0]) >= 0xC0 and (before.isalpha() or after.isalpha())


def _detected(body: bytes, among: tuple[str, ...]) -> str:
    import chardet

    # Without its markup, so that the detector neither reads the refuted declaration nor judges by scripts.
    sample = b" ".join(piece for piece in re.split(rb"[<>\n]", body) if not piece.isascii())[:_SAMPLE_BYTES]
    found = chardet.detect(sample, include_encodings=(*among, *_EAST_ASIAN), compat_names=False)
    return found["encoding"] or "cp1252"
