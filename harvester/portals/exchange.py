"""What the portals share: whom a request is answered for, its arguments, and XML replies."""

from dataclasses import dataclass
from typing import Annotated
from urllib.parse import parse_qsl

from fastapi import Depends, Request, Response
from lxml import etree

from harvester.context import RequestSettings, RequestStore, base_url_of
from mappings.vocabulary.text import one_line
from pipelines.store.connection import Store
from pipelines.store.search.visibility import Visibility

Element = etree._Element

# Everything here is public, so pages of other sites may read it.
OPEN_TO_ALL = {"Access-Control-Allow-Origin": "*"}


@dataclass(frozen=True)
class Portal:
    """The catalogue as the public sees it. Signing in changes nothing here."""

    store: Store
    visibility: Visibility
    base_url: str
    title: str
    edition: str = ""
    """When the way of serving records last changed. No datestamp is earlier."""


def _portal(request: Request, store: RequestStore, settings: RequestSettings) -> Portal:
    title = settings.web.title or store.cataloguing.agency.name or "Internet resources"
    return Portal(store, Visibility.public(settings.web.approved_only), base_url_of(request), title)


async def _sent(request: Request) -> bytes:
    return await request.body() if request.method == "POST" else request.scope["query_string"]


RequestPortal = Annotated[Portal, Depends(_portal)]
Sent = Annotated[bytes, Depends(_sent)]
"""The body of a POST, or the query string of a GET."""


def arguments_of(sent: bytes) -> list[tuple[str, str]]:
    """Repeated names are kept, since both protocols take them for an error."""
    return parse_qsl(sent.decode(errors="replace"), keep_blank_values=True)


def root(namespace: str, name: str, **prefixes: str) -> Element:
    return etree.Element(f"{{{namespace}}}{name}", nsmap={None: namespace} | prefixes)


def child(parent: Element, tag: str, text: object = None, /, **attributes: str) -> Element:
    """A new last child in its parent's namespace. What XML cannot hold is left out of its text."""
    clean = {name: one_line(value) for name, value in attributes.items()}
    element = etree.SubElement(parent, f"{{{etree.QName(parent).namespace}}}{tag}", clean)
    element.text = None if text is None else one_line(str(text))
    return element


def xml_reply(document: Element) -> Response:
    body = etree.tostring(document, encoding="UTF-8", xml_declaration=True)
    return Response(body, media_type="text/xml; charset=utf-8", headers=OPEN_TO_ALL)
