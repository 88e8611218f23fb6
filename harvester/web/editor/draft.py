"""What an editing form was filled from. It travels in the form, signed, so the server keeps nothing."""

import base64
import hmac
import json
import secrets
import zlib
from dataclasses import dataclass, replace

from fastapi import HTTPException

from mappings.model import Description, Statement
from pipelines.capture import Capture
from pipelines.runners_up import confirmed
from pipelines.store.connection import Store, to_json

_KEY_FACT = "draft_key"


@dataclass(frozen=True)
class Draft:
    shown: Description
    """The description as the form first showed it. What differs from it is the user's change."""
    harvested: Description
    corrected: tuple[str, ...] = ()
    """The elements that had a correction in force."""
    capture: Capture | None = None
    """A page that was just fetched or uploaded, and is stored only when the form is saved."""
    record_id: str | None = None
    seen: int = 0
    """The record's last edit when the form was opened."""
    topic: str | None = None
    """That of a stored record."""

    @property
    def statements(self) -> tuple[Statement, ...]:
        """All that a row of the form can have come from."""
        return self.shown.statements + self.harvested.statements + confirmed(self.harvested.runners_up)

    @property
    def needs_address(self) -> bool:
        return self.record_id is None and not self.shown.url

    def at(self, url: str) -> "Draft":
        """Gives an uploaded file its place on the web."""
        assert self.capture, "a stored record has an address"
        capture = replace(self.capture, key=url, candidates=with_address(self.capture.candidates, url))
        return replace(self, shown=replace(self.shown, url=url), capture=capture)


def with_address(description: Description, url: str) -> Description:
    """The description at this address, which is then among its identifiers."""
    moved = replace(description, url=url)
    if any(found.value == url for found in moved.all("identifier")):
        return moved
    return moved.with_statements([*moved.statements, Statement("identifier", url, "url", scheme="URL")])


def seal(store: Store, draft: Draft) -> str:
    data = {
        **vars(draft),
        "shown": draft.shown.to_json(),
        "harvested": replace(draft.harvested, text="", originals=()).to_json(),
        "capture": draft.capture and draft.capture.to_json(),
    }
    packed = base64.urlsafe_b64encode(zlib.compress(to_json(data).encode())).decode()
    return f"{_signature(store, packed)}.{packed}"


def unseal(store: Store, sealed: str) -> Draft:
    signature, _, packed = sealed.partition(".")
    if not hmac.compare_digest(signature.encode(), _signature(store, packed).encode()):
        raise HTTPException(403)
    data = json.loads(zlib.decompress(base64.urlsafe_b64decode(packed)))
    return Draft(
        Description.from_json(data["shown"]),
        Description.from_json(data["harvested"]),
        tuple(data["corrected"]),
        data["capture"] and Capture.from_json(data["capture"]),
        data["record_id"],
        data["seen"],
        data.get("topic"),
    )


def _signature(store: Store, packed: str) -> str:
    """The key is in the store, so that an open form outlives a restart of the server."""
    if not store.fact(_KEY_FACT):
        with store.transaction():
            store.set_fact(_KEY_FACT, store.fact(_KEY_FACT) or secrets.token_hex(32))
    return hmac.new(store.fact(_KEY_FACT).encode(), packed.encode(), "sha256").hexdigest()
