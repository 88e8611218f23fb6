"""The `[web]` section."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WebSettings:
    title: str = ""
    """The catalogue's name on its pages, in its feed and to portals."""
    approved_only: bool = False
    """Whether readers and portals see only the records that a cataloguer has approved."""
