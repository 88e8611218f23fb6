"""The `[source."NAME"]` sections: what is special about one source or site."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class SourceSettings:
    select: dict[str, str] = field(default_factory=dict)
    """A CSS selector for an element, by names such as `title` or `date.issued`."""
    constant: dict[str, str | list[str]] = field(default_factory=dict)
    """A fixed value, or several, for an element."""
    verify_certificate: bool = True
