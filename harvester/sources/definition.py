"""From what a person typed, in options, a form or a spreadsheet's row, to a checked source."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, replace
from itertools import count
from typing import TYPE_CHECKING, Any
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from harvester.crawl import job
from harvester.sources.schedule import checked_schedule
from harvester.sources.words import Subject, meaning
from mappings.addresses import site_of, typed_url
from mappings.errors import HarvesterError
from pipelines.store.sources import Scope, Source

if TYPE_CHECKING:
    from harvester.oai.listing import Order

Typed = Mapping[str, str | None]
"""Text by field. A field that is absent or None stays as it is, and a blank one goes back to its default."""

_LONGEST_LABEL = 200
_LARGEST_NUMBER = 10**9
_SCOPE_FIELDS = [field.name for field in fields(Scope)]
_SITE_ONLY = ("depth", "max_pages", "include", "exclude", "scope", "as_one", "render")
_OAI_PATH = re.compile(r"/(?:oai2?|oai-?pmh|oai/\w+|oai2?\.(?:php|cgi|pl))/?$", re.IGNORECASE)
_OAI_ARGUMENTS = {"verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier"}


def defined(typed: Typed, old: Source | None = None) -> Source:
    """`old` with the typed fields changed, or a new source, whose name is blank if none was typed."""
    values = {name: _value(name, text.strip()) for name, text in typed.items() if text is not None}
    if old is None or "url" in values:
        values = _with_address(values, old)
    old = old or Source("", "")
    scope = replace(old.scope, **{name: values.pop(name) for name in _SCOPE_FIELDS if name in values})
    default = Source(old.name, old.url, old.kind)
    given = {name: value or getattr(default, name) for name, value in values.items()}
    return _consistent(replace(old, scope=scope, **given))


def possible_names(source: Source) -> Iterator[str]:
    """Names for a source that was given none, the shortest first."""
    host = site_of(source.url)
    with suppress(UnicodeError):
        host = host.encode().decode("idna")
    yield host
    part = source.scope.set or unquote(urlsplit(source.url).path).strip("/")
    if part and part.isprintable():
        yield f"{host}-{'-'.join(part.replace('/', ' ').split())}"[:_LONGEST_LABEL]
    yield from (f"{host}-{number}" for number in count(2))


def job_of(source: Source) -> job.Job:
    limits = source.scope
    include, exclude = ((pattern,) if pattern else () for pattern in (limits.include, limits.exclude))
    scope = job.Scope(
        limits.depth, limits.max_pages, include, exclude, limits.scope, limits.as_one, limits.render
    )
    return job.Job(
        (source.url,), source.name, scope, source.topic, limits.delay, public_only=source.public_only
    )


def order_of(source: Source) -> "Order":
    from harvester.oai.listing import Order

    return Order(
        source.url,
        set_spec=source.scope.set,
        delay=source.scope.delay,
        source_name=source.name,
        topic=source.topic,
        public_only=source.public_only,
        format=source.scope.format,
    )


def _value(name: str, text: str) -> Any:
    try:
        return _READERS[name](text) if text else getattr(Scope(), name, None)
    except ValueError as error:
        raise HarvesterError(f'"{text}" does not do for {name.replace("_", " ")}: {error}') from None


def _with_address(values: dict[str, Any], old: Source | None) -> dict[str, Any]:
    """Recognises a repository by its address, also by that of a request copied from a browser."""
    if not values.get("url"):
        raise HarvesterError("a source needs an address, such as https://library.example/")
    parts = urlsplit(values["url"])
    arguments = dict(parse_qsl(parts.query))
    is_request = "verb" in arguments
    seems_oai = is_request or values.get("set") or values.get("format") or _OAI_PATH.search(parts.path)
    kind = values.get("kind") or (old.kind if old else "oai" if seems_oai else "site")
    if kind != "oai" or not is_request:
        return values | {"kind": kind}
    query = urlencode({name: value for name, value in arguments.items() if name not in _OAI_ARGUMENTS})
    set_spec = {"set": arguments["set"]} if "set" in arguments and not values.get("set") else {}
    return values | set_spec | {"kind": kind, "url": parts._replace(query=query).geturl()}


def _consistent(source: Source) -> Source:
    if source.kind == "site" and source.scope.set:
        raise HarvesterError("only an OAI-PMH repository has sets; leave the set out, or give the kind oai")
    if source.kind == "site" and source.scope.format:
        raise HarvesterError("only an OAI-PMH repository has formats; leave it out, or give the kind oai")
    for name in _SITE_ONLY if source.kind == "oai" else ():
        if getattr(source.scope, name) != getattr(Scope(), name):
            raise HarvesterError(
                f"{name.replace('_', ' ')} limits a site, but {source.url} is taken for an OAI-PMH "
                "repository; leave it out, or give the kind site"
            )
    return source


def _label(text: str) -> str:
    label = " ".join(unicodedata.normalize("NFC", text).split())
    if len(label) > _LONGEST_LABEL or not label.isprintable():
        raise ValueError(f"write up to {_LONGEST_LABEL} printable characters")
    return label


def _one_of(subject: Subject, advice: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        if found := meaning(subject, text):
            return found.term
        raise ValueError(advice)

    return read


def _switch(text: str) -> bool:
    return _one_of("switches", "write yes or no")(text) == "yes"


def _prefix(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_.!~*'()-]{1,100}", text):
        raise ValueError("write a metadata prefix, such as oai_dc or marcxml")
    return text


def _whole_number(least: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        # A spreadsheet groups the thousands, or shows 2 as 2,00.
        digits = re.sub(r"[\s,.'’](?=\d{3}(?!\d))", "", re.sub(r"[.,]00?$", "", text))
        if not digits.isdecimal() or not least <= int(digits) <= _LARGEST_NUMBER:
            raise ValueError(f"write a whole number, {least} or more")
        return int(digits)

    return read


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if math.isfinite(seconds := float(text.replace(",", "."))) and seconds >= 0:
            return seconds
    raise ValueError("write seconds, such as 2 or 0.5")


def _pattern(text: str) -> str:
    try:
        return re.compile(text).pattern
    except (re.error, OverflowError) as error:
        raise ValueError(f"it is no regular expression ({error})") from None


_READERS: dict[str, Callable[[str], object]] = {
    "url": typed_url,
    "name": _label,
    "kind": _one_of("kinds", "try site, sitemap, feed or oai"),
    "schedule": checked_schedule,
    "topic": _label,
    "depth": _whole_number(0),
    "max_pages": _whole_number(1),
    "include": _pattern,
    "exclude": _pattern,
    "set": _label,
    "delay": _seconds,
    "scope": _one_of("scopes", "try site or path"),
    "as_one": _switch,
    "render": _switch,
    "format": _prefix,
}
