"""The stages for keywords and class numbers."""

from collections import Counter
from collections.abc import Iterator

from mappings.addresses import is_web_url
from mappings.model import Description, Statement
from mappings.normal.classes import labelled_class, looks_like_udc, split_classes
from mappings.normal.keywords import split_keywords
from mappings.normal.text import is_cyrillic
from pipelines.rewriting import is_typed, rewritten, with_value


def normalise_keywords(description: Description) -> Description:
    def source(subject: Statement) -> tuple[str | None, ...]:
        return subject.origin, subject.tag, subject.lang, subject.scheme

    repeats = Counter(map(source, description.all("subject")))

    def split(subject: Statement) -> list[Statement]:
        if subject.scheme or is_web_url(subject.value):
            return [subject]
        terms = split_keywords(subject.value, one_of_several=repeats[source(subject)] > 1)
        # A list of fifty terms would otherwise be stored fifty times.
        return [
            subject._replace(value=term, raw=None if term != subject.value else subject.raw) for term in terms
        ]

    return rewritten(description, ("subject",), split)


def normalise_classes(description: Description) -> Description:
    """Repositories have no tag for a class number, and put it among the keywords, identifiers or notes."""
    is_udc_usual = any(is_cyrillic(subject.value) for subject in description.all("subject"))
    return rewritten(
        description, ("subject", "identifier", "description"), lambda found: _classes(found, is_udc_usual)
    )


def _classes(found: Statement, is_udc_usual: bool) -> Iterator[Statement]:
    named = _class_of(found, is_udc_usual) if not is_typed(found) else None
    if named is None:
        yield found
    else:
        yield from (with_value(named, number) for number in split_classes(named.value))


def _class_of(found: Statement, is_udc_usual: bool) -> Statement | None:
    scheme, numbers = labelled_class(found.value) or (found.scheme, found.value)
    is_keyword = found.element == "subject" and not scheme
    if is_keyword and is_udc_usual and looks_like_udc(numbers):
        return found._replace(scheme="UDC", lang=None, guess=True)
    if scheme not in ("UDC", "BBK"):
        return None
    return with_value(found, numbers)._replace(element="subject", qualifier=None, scheme=scheme, lang=None)
