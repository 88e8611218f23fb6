"""The stages for keywords and class numbers."""

from collections import Counter
from collections.abc import Iterator

from mappings.addresses import is_web_url
from mappings.model import Description, Statement
from mappings.normal.classes import (
    CLASS_SCHEMES,
    labelled_class,
    looks_like_jel,
    looks_like_udc,
    split_classes,
)
from mappings.normal.keywords import split_headings, split_keywords
from mappings.normal.text import is_cyrillic
from pipelines.rewriting import is_typed, rewritten, with_value


def normalise_keywords(description: Description) -> Description:
    def source(subject: Statement) -> tuple[str | None, ...]:
        return subject.origin, subject.tag, subject.lang, subject.scheme

    repeats = Counter(map(source, description.all("subject")))

    def split(subject: Statement) -> list[Statement]:
        if (
            subject.scheme in CLASS_SCHEMES
            or is_web_url(subject.value)
            or (subject.scheme and is_typed(subject))
        ):
            return [subject]
        if subject.scheme:
            terms = split_headings(subject.value)
        else:
            terms = split_keywords(subject.value, one_of_several=repeats[source(subject)] > 1)
        # A list of fifty terms would otherwise be stored fifty times.
        return [
            subject._replace(value=term, raw=None if term != subject.value else subject.raw) for term in terms
        ]

    return rewritten(description, ("subject",), split)


def normalise_classes(description: Description) -> Description:
    """Repositories have no tag for a class number, and put it among the keywords, identifiers or notes."""
    is_udc_usual = any(is_cyrillic(subject.value) for subject in description.all("subject"))
    codes = sum(looks_like_jel(subject.value) for subject in description.all("subject"))

    def classes(found: Statement) -> Iterator[Statement]:
        named = None if is_typed(found) else _class_of(found, is_udc_usual, is_jel_usual=codes > 1)
        if named is None:
            yield found
        else:
            yield from (with_value(named, number) for number in split_classes(named.value))

    return rewritten(description, ("subject", "identifier", "description"), classes)


def _class_of(found: Statement, is_udc_usual: bool, *, is_jel_usual: bool) -> Statement | None:
    labelled = labelled_class(found.value)
    scheme, numbers = labelled or (found.scheme, found.value)
    is_keyword = found.element == "subject" and not scheme
    if is_keyword and is_udc_usual and looks_like_udc(numbers):
        return found._replace(scheme="UDC", lang=None, guess=True)
    if is_keyword and is_jel_usual and looks_like_jel(numbers):
        return found._replace(scheme="JEL", lang=None)
    if scheme not in ("UDC", "BBK") and not (labelled and found.element == "subject"):
        return None
    return with_value(found, numbers)._replace(element="subject", qualifier=None, scheme=scheme, lang=None)
