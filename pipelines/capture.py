"""The item that travels from a spider, an import or a worker to the store."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

from mappings.model import Description

Channel = Literal["page", "oai", "library", "document"]
"""`library` is a MARC record that the library itself made."""
CHANNELS: tuple[Channel, ...] = get_args(Channel)
"""In the order in which they give a record its address."""
UPLOADED = "upload:"
"""How the source of a library's record begins if it came by the web, and so may name no private address."""


def unprocessed(error: Exception) -> str:
    """The reason that a report gives for an item which broke a stage."""
    return f"could not be processed ({type(error).__name__}: {error!s:.200})"


@dataclass(frozen=True, slots=True)
class Capture:
    """What one page, document, OAI-PMH or MARC record says of a resource. Several may make up a record."""

    key: str
    """What was read: a cleaned URL, or a record's identifier. It replaces the earlier capture of its key."""
    candidates: Description
    channel: Channel = "page"
    digest: str | None = None
    """A hash of the body, by which copies at other addresses are known."""
    source_name: str | None = None
    topic: str | None = None

    @property
    def is_fetched(self) -> bool:
        """Whether this is the resource itself, and not somebody's record of it."""
        return self.channel in ("page", "document")

    def to_json(self) -> dict[str, Any]:
        return {
            "key": self.key,
            "candidates": self.candidates.to_json(),
            "channel": self.channel,
            "digest": self.digest,
            "source_name": self.source_name,
            "topic": self.topic,
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Capture":
        return cls(**{**data, "candidates": Description.from_json(data["candidates"])})
