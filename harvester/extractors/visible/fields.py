"""What a page prints under a label: class numbers, keywords, an abstract, a publisher, a licence."""

from collections.abc import Iterator

from lxml import etree

from harvester.extractors.markup import Markup
from harvester.extractors.tables import phrases, table, target
from mappings.model import Statement
from mappings.normal.classes import NOTATION

_MAX_LABEL = 40
_LICENCE_LINKS = etree.XPath("//a[starts-with(@rel, 'license')]/@href", smart_strings=False)


def class_numbers(lines: list[str]) -> Iterator[Statement]:
    """A printed `УДК 025.32`. A page with many is a list of other works."""
    text = "\n".join(lines)
    for scheme, labels in table("visible")["classification"].items():
        if any(label in text for label in labels):
            pattern = phrases(
                f"visible.classification.{scheme}",
                rf"(?m)(?:^|[.;|\d)] |Індекс |Индекс ){{}}[\s:.]*({NOTATION})",
            )
            numbers = dict.fromkeys(number.rstrip(".:+/-– ") for number in pattern.findall(text))
            if len(numbers) == 1:
                yield Statement("subject", next(iter(numbers)), "text", scheme=scheme, tag=labels[0])


def labelled_fields(lines: list[str], window_title: str) -> Iterator[Statement]:
    """Rows such as `Видавництво: Наукова думка`, in one line or in two cells, when the page has just one."""
    rows = [(n, *line.partition(":")[::2]) for n, line in enumerate(lines) if ":" in line[:_MAX_LABEL]]
    for goal in table("visible")["field"]:
        is_label = phrases(f"visible.field.{goal}").fullmatch
        found = [(n, label, rest) for n, label, rest in rows if is_label(label.strip())]
        if len(found) == 1:
            number, label, rest = found[0]
            value = rest.strip() or "".join(lines[number + 1 : number + 2])
            # A page about a book prints that book's title too.
            if value and not value.endswith(":") and (goal != "title" or value in window_title):
                yield target(goal).statement(value, "text", label.strip())


def may_have_class_number(markup: Markup) -> bool:
    schemes = table("visible")["classification"].values()
    return any(label.encode() in markup.slim for labels in schemes for label in labels)


def licence(markup: Markup) -> Iterator[Statement]:
    found = markup.linked("license")
    if not found and b'rel="license' in markup.slim:
        found = [url for href in _LICENCE_LINKS(markup.root)[:10] if (url := markup.absolute(href))]
    if len(set(found)) == 1:
        yield Statement("rights", found[0], "html", "license", tag="rel=license")
