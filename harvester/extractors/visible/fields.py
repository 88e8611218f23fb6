"""Class numbers that a page prints."""

from collections.abc import Iterator

from harvester.extractors.markup import Markup
from harvester.extractors.tables import phrases, table
from mappings.model import Statement
from mappings.normal.classes import NOTATION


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


def may_have_class_number(markup: Markup) -> bool:
    schemes = table("visible")["classification"].values()
    return markup.has(*(label.encode() for labels in schemes for label in labels))
