"""The `[source."NAME"]` sections: what is special about one source or site."""

import difflib
from dataclasses import dataclass, field

from mappings.model import ELEMENTS
from mappings.selectors import Selector


@dataclass(frozen=True)
class SourceSettings:
    select: dict[str, str] = field(default_factory=dict)
    """A CSS selector for an element, by names such as `title` or `"date.issued"`."""
    constant: dict[str, str | list[str]] = field(default_factory=dict)
    """A fixed value, or several, for an element."""
    verify_certificate: bool = True
    """False accepts a site's expired or self-signed certificate."""

    def __post_init__(self) -> None:
        for name in (*self.select, *self.constant):
            element_named(name)
        for name, selector in self.select.items():
            _check_selector(name, selector)
        for name, values in self.constant.items():
            if not all(value.strip() for value in ([values] if isinstance(values, str) else values or [""])):
                raise ValueError(f"the constant for {name} is empty; give it a value or remove the line")


def element_named(name: str) -> tuple[str, str | None]:
    """The element and the qualifier in a name such as `date.issued` or `DC.Title`."""
    bare = name[3:] if name.lower().startswith("dc.") else name
    element, _, qualifier = bare.partition(".")
    if element.lower() not in ELEMENTS:
        near = ["creator"] if element.lower() == "author" else difflib.get_close_matches(element, ELEMENTS, 1)
        advice = f"did you mean {near[0]}?" if near else f"try {', '.join(ELEMENTS)}"
        raise ValueError(f'"{name}" is no Dublin Core element; {advice}')
    return element.lower(), qualifier or None


def _check_selector(name: str, selector: str) -> None:
    from lxml.cssselect import CSSSelector, SelectorError
    from lxml.etree import Element, XPathError

    try:
        CSSSelector(Selector.parse(selector).css, translator="html")(Element("html"))
    except (SelectorError, XPathError) as error:
        cause = str(error).rstrip(".")
        raise ValueError(
            f'"{selector}" for {name} is no CSS selector ({cause}); try one such as "div.card h1"'
        ) from None
