"""Reading the host out of a citation: ДСТУ and ГОСТ, APA, Chicago, Vancouver, EPrints and their like."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mappings.normal.identifiers import has_right_check_digit
from mappings.normal.imprints import is_town
from mappings.normal.patterns import pattern

_LONGEST = 1500
_LONGEST_HOST = 250
_TITLE_WORDS = 4
"""A citation may abridge or respell a title, so the title is found by this many of its last words."""

_YEAR = r"(?:1[6-9]|20)\d\d"
_RANGE = r"[a-z]{0,2}\d{1,7}(?: ?[-–—−]{1,2} ?[a-z]{0,2}\d{1,7})?"
_NUMBER = rf"\d{{1,5}}[a-z]?(?:[-–/]\d{{1,3}})?(?: ?\((?!{_YEAR}\))\d{{1,5}}(?:[-–/]\d{{1,4}})?\))?"
_VOLUME = r"(?<!\w)<citations.volume> ?(\d{1,5}(?:[-–/]\d{1,3})?|(?-i:[IVXLC]{1,7})(?![\w.]\w))(?!\w)"
_ISSUE = rf"(?<!\w)<citations.issue> ?({_NUMBER})(?!\w)"
_PAGES = rf"(?<!\w)(?<!\d )<citations.pages> ?({_RANGE})(?!\w)|(?<!\w)pp?\.? ?({_RANGE})(?!\w)"
# `4(2)`, `699, no. 1`, `2015;12:45` and `, 12, 345-350`: a volume that only its place tells.
_BARE_VOLUME = (
    rf"(?<![\w/–-])(?!{_YEAR}\b)(\d{{1,4}}(?-i:[A-Z])?)"
    rf"(?= ?\([\w ,–/(-]{{1,24}}\)|[,.] (?:<citations.issue>|<citations.pages>) ?\w?\d"
    rf"|[:,] ?(?!{_YEAR}\)){_RANGE}\b|\.?$|\. | Suppl)"
)
_BARE_ISSUE = rf"(?<=\d) ?(?:\((?!{_YEAR}\))({_NUMBER})\)|\({_YEAR}\),? (\d{{1,2}})(?=,))"
_BARE_PAGES = rf"(?<=[\d)\]])(?:: ?|[,;.] ?(?!{_YEAR}\b(?!-\d\d\b)))({_RANGE})(?=[.,;]|$| \()"
_DATE = (
    r"(?:[,.;] ?(?:[-–—] )?|[(\[]| (?=\d+(?:[,;]| \d)|\d\d?[-–]\d\d? <citations.months>))"
    r"(?:(?:\d\d?[-–])?\d\d? )?"
    rf"(?:<citations.months>\w*\.? (?:\d\d?, )?)?{_YEAR}(?![\w-])"
)

_DOI = re.compile(r"(?i)(?:doi:? ?)?(?:https?://(?:dx\.)?doi\.org/)?\b(10\.\d{4,9}/[^\s<>\"]+)")
_ISSN = re.compile(r"(?i)\b[ep]?-?issn\W{0,3}(?:\(?(?:online|print)\)?\W{0,3})?(\d{4})[-–]?(\d{3}[\dxх])\b")
_ISBN = re.compile(r"(?i)\bisbn:? ?(\d[\d-]{8,15}[\dx])\b")
_ADDRESS = re.compile(r" ?<?https?://[^\s>]+>?|©.*| *<>")
_WORD = re.compile(r"[^\W_]+")
_AFTER_TITLE = re.compile(rf"[.,?!][”\"»] |[”\"»’'][.,] |\({_YEAR}\w?\)\.? [^.?!]{{10,400}}[.?!] ")
_EDITORS = re.compile(r"(?i)^(?:edited by .{1,80}?\w\w\. |.{1,150}?\((?:eds?|hrsg)\.?\)[,.:]? )")
_HOST_END = re.compile(
    r" : |: (?=[а-яіїє])| / | = |\.? [–—] (?=[^:]{1,25}:|\d)| \["
    r"|(?:(?<=Symposium)|(?<=Conference)|(?<=Workshop)|(?<=Congress)), "
)
_EDGES = " .,;:–—-([“”\"'"


class Citation(NamedTuple):
    host: str = ""
    volume: str = ""
    issue: str = ""
    pages: str = ""
    issn: str = ""
    isbn: str = ""
    doi: str = ""

    @property
    def is_numbered(self) -> bool:
        return bool(self.volume or self.issue or self.pages)


def read_citation(text: str, titles: Iterable[str]) -> Citation:
    """A whole reference to the work of one of these titles. A book's or a thesis's gives no host.

    >>> read_citation("Doe, A. (2020) Old maps. Chart Studies, 4 (2). pp. 1-9.", ["Old maps"])[:4]
    ('Chart Studies', '4', '2', '1-9')
    """
    numbers, text = _standard_numbers(text[-_LONGEST:])
    rest = text.partition("//")[2].strip() or after_title(text, titles)
    if rest is None:
        rest = text[start.end() :] if (start := _AFTER_TITLE.search(text)) else ""
    within = pattern(r"<citations.within> ").match(rest)
    found = _host(_EDITORS.sub("", rest[within.end() :] if within else rest))
    if within:
        # The publisher follows a book's title.
        found = found._replace(host=re.split(r"(?<=\w{4})\. ", found.host)[0])
    is_whole = pattern(r"<citations.unhosted>").match(rest) or (
        pattern(r"\d <citations.extent>").search(rest) and not found.pages
    )
    if "//" in text or (not is_whole and (within or found.is_numbered or numbers.issn)):
        return found._replace(issn=numbers.issn, isbn=numbers.isbn, doi=numbers.doi)
    return Citation(doi=numbers.doi)


def read_source(text: str) -> Citation:
    """A host's title and what may follow it: `Chart Studies, Vol. 4 No. 2`."""
    numbers, text = _standard_numbers(text[:_LONGEST])
    return _host(text)._replace(issn=numbers.issn, isbn=numbers.isbn, doi=numbers.doi)


def after_title(text: str, titles: Iterable[str]) -> str | None:
    """What a citation says once the title is over. None if it does not cite one of these titles."""
    words = list(_WORD.finditer(text))
    folded = f" {' '.join(word[0].casefold() for word in words)} "
    for title in titles:
        last = _WORD.findall(title.casefold())[-_TITLE_WORDS:]
        if last and (place := folded.find(f" {' '.join(last)} ")) >= 0:
            rest = text[words[folded.count(" ", 0, place) + len(last) - 1].end() :]
            if not rest or not rest.lstrip(")»”\"'’")[:2].strip().isalnum():
                return re.sub(r"^ ?(?:\[[^\]]*\] ?)?(?:[:/] [^.]*\.)?", "", rest).lstrip(f"{_EDGES})»’?!")
    return None


def is_numbering(title: str) -> bool:
    """Whether a title begins as that of a journal's issue does: `Vol. 4 No. 2`."""
    return pattern(r"<citations.volume> ?\d|<citations.issue> ?\d").match(title) is not None


def normal_pages(text: str) -> str:
    """`pp. 11 – 19` becomes `11-19`; other text stays."""
    found = pattern(rf"(?:<citations.pages>(?![a-z]) ?)?({_RANGE})\.?").fullmatch(text)
    return "-".join(dict.fromkeys(re.split(r" ?[-–—−]+ ?", found[1]))) if found else text


def _standard_numbers(text: str) -> tuple[Citation, str]:
    """The DOI, ISSN and ISBN, and the text without them and without addresses."""
    doi = found[1].rstrip(".,;") if (found := _DOI.search(text)) else ""
    doi = doi[:-1] if doi.endswith(")") and "(" not in doi else doi
    issn = f"{found[1]}-{found[2].upper().replace('Х', 'X')}" if (found := _ISSN.search(text)) else ""
    isbn = found[1] if (found := _ISBN.search(text)) else ""
    for number in (_DOI, _ISSN, _ISBN, _ADDRESS):
        text = number.sub("", text)
    return Citation(
        issn=issn if issn and has_right_check_digit(issn, "ISSN") else "",
        isbn=isbn if isbn and has_right_check_digit(isbn, "ISBN") else "",
        doi=doi,
    ), text.strip(" ,;(")


def _host(text: str) -> Citation:
    volume, issue, pages = (pattern(form).search(text) for form in (_VOLUME, _ISSUE, _PAGES))
    before = min((found.start() for found in (issue, pages) if found), default=len(text))
    bare = None if volume else pattern(_BARE_VOLUME).search(text)
    # The number of a day or of a conference stands alone; a volume has an issue, pages or a comma before it.
    if bare and bare.start() < before and _is_volume(bare, text):
        volume = bare
    issue = issue or (pattern(_BARE_ISSUE).match(text, volume.end()) if volume else None)
    last = max((found.end() for found in (volume, issue) if found), default=0)
    pages = pages or (pattern(_BARE_PAGES).search(text, last) if last else None)
    pages = pages or pattern(rf"(?<=\d{{4}}\)): ({_RANGE})\.?$").search(text)
    marks = (volume, issue, pages, pattern(_DATE).search(text, 1), _HOST_END.search(text))
    host = text[: min((found.start() for found in marks if found), default=len(text))]
    return Citation(
        _trimmed(host),
        volume[1] if volume else "",
        issue[issue.lastindex or 1].replace("–", "-") if issue else "",
        normal_pages(pages[pages.lastindex or 1]) if pages else "",
    )


def _is_volume(number: re.Match[str], text: str) -> bool:
    follows = text[number.end() :].strip(" .")
    return bool(follows and not text.startswith(". ", number.end())) or (
        text[: number.start()].endswith(", ") or bool(pattern(_PAGES).match(follows))
    )


def _trimmed(host: str) -> str:
    """The full stop of an abbreviated title stays: `J. Org. Chem.`"""
    title = host.strip(_EDGES)
    if (last := re.search(r"[.,] (?:[–—] )?([^.,]+)$", title)) and is_town(last[1]):
        title = title[: last.start()]
    if len(title) > _LONGEST_HOST or sum(map(str.isalpha, title)) < 2:
        return ""
    is_abridged = re.search(r"\w\. (?:\w+ )?\w{1,6}$", title) and f"{title}." in host
    return f"{title}." if is_abridged else f'{title}"' if title.count('"') % 2 else title
