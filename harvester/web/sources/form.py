"""The form of a source, as it is typed and as it is stored."""

import asyncio
from dataclasses import asdict
from urllib.parse import urlencode, urlsplit

from starlette.datastructures import FormData

from harvester.config.settings import Settings
from harvester.net.zones import zones_of
from harvester.web.sources import sections
from harvester.web.visit import text_of, texts_of
from mappings.addresses import typed_url
from mappings.errors import HarvesterError
from pipelines.store.sources import Source

FIELDS = (
    "url", "name", "kind", "schedule", "topic", "scope", "as_one", "render",
    "depth", "max_pages", "include", "exclude", "set", "format", "delay",
)  # fmt: skip


def typed_in(form: FormData) -> dict[str, str]:
    return {name: text_of(form, name) for name in FIELDS}


def values_of(source: Source) -> dict[str, str]:
    """Without the sections that are left out, which the tree shows."""
    stored = asdict(source) | asdict(source.scope) | {"exclude": sections.own_pattern(source.scope.exclude)}
    return {
        name: "" if stored[name] is None or stored[name] is False else _text(stored[name]) for name in FIELDS
    }


def unticked(form: FormData) -> list[str]:
    ticked = set(texts_of(form, "section"))
    return [path for path in texts_of(form, "listed") if path.startswith(("/", "?")) and path not in ticked]


def must_be_public(settings: Settings, typed_address: str) -> bool:
    """Whether the source's harvests must keep to public addresses. One that plainly cannot is refused now."""
    if settings.web.allow_private_addresses:
        return False
    url = typed_url(typed_address)
    if asyncio.run(zones_of(urlsplit(url).hostname or "")) - {"public"}:
        raise HarvesterError(f"{url} is a private address; allow_private_addresses under [web] permits those")
    return True


def path_of(name: str) -> str:
    return f"/sources/show?{urlencode({'name': name})}"


def _text(value: object) -> str:
    return "yes" if value is True else str(value)
