"""The OAI-PMH 2.0 provider."""

import re
from collections.abc import Callable
from dataclasses import replace
from hashlib import sha256
from urllib.parse import urlsplit

from fastapi import APIRouter, Response

from harvester.portals import schemas
from harvester.portals.exchange import (
    Element,
    Portal,
    RequestPortal,
    Sent,
    arguments_of,
    child,
    root,
    xml_reply,
)
from harvester.portals.oai_requests import TOKEN, Listing, OaiError, bad_token, checked
from mappings.addresses import clean_url
from mappings.marc.views import XSI
from pipelines.store.search import changes
from pipelines.store.search.changes import Change, Group, Position, Window
from pipelines.store.search.visibility import Visibility

router = APIRouter(include_in_schema=False)

_OAI = "http://www.openarchives.org/OAI/2.0/"
_OAI_IDENTIFIER = f"{_OAI}oai-identifier"
_FORMATS = {
    "oai_dc": schemas.DUBLIN_CORE,
    "unimarc": schemas.UNIMARC,
    "marc21": schemas.MARC21,
    # Koha's harvester can ask for MARC 21 under no other name.
    "marcxml": schemas.MARC21,
    "edm": schemas.EDM,
}
_DOMAIN = re.compile(r"[a-z][a-z0-9-]*(?:\.[a-z][a-z0-9-]*)+")
# Identifiers must not change with the name by which a request reaches the server.
_NO_DOMAIN = "dc-harvester.invalid"

Arguments = dict[str, str]


@router.api_route("/oai", methods=["GET", "POST"])
def oai(portal: RequestPortal, sent: Sent) -> Response:
    reply = root(_OAI, "OAI-PMH")
    # Before the time of the reply is taken, so that a harvest from that time on need not get all again.
    portal = replace(portal, edition=changes.edition_since(portal.store, portal.visibility))
    child(reply, "responseDate", portal.store.now())
    request = child(reply, "request", f"{portal.base_url}/oai")
    try:
        arguments = checked(arguments_of(sent))
        request.attrib.update(arguments)
        _VERBS[arguments["verb"]](portal, arguments, child(reply, arguments["verb"]))
    except OaiError as error:
        del reply[2:]
        child(reply, "error", error, code=error.code)
    # Last, or lxml would take the declaration of xsi out of each record, where the protocol wants it.
    reply.set(f"{{{XSI}}}schemaLocation", f"{_OAI} {_OAI}OAI-PMH.xsd")
    return xml_reply(reply)


def _identify(portal: Portal, _: Arguments, answer: Element) -> None:
    address = re.search(r"[^\s:<(]+@[\w-]+(?:\.[\w-]+)+", portal.store.cataloguing.agency.contact)
    child(answer, "repositoryName", portal.title)
    child(answer, "baseURL", f"{portal.base_url}/oai")
    child(answer, "protocolVersion", "2.0")
    child(answer, "adminEmail", address[0] if address else f"nobody@{_NO_DOMAIN}")
    child(
        answer,
        "earliestDatestamp",
        max(changes.earliest_change(portal.store) or portal.store.now(), portal.edition),
    )
    # What was public before approval came to be required is known only if this server has served it.
    child(answer, "deletedRecord", "transient" if portal.visibility is Visibility.APPROVED else "persistent")
    child(answer, "granularity", "YYYY-MM-DDThh:mm:ssZ")
    naming = root(_OAI_IDENTIFIER, "oai-identifier")
    naming.set(f"{{{XSI}}}schemaLocation", f"{_OAI_IDENTIFIER} {_OAI_IDENTIFIER}.xsd")
    child(naming, "scheme", "oai")
    child(naming, "repositoryIdentifier", _domain(portal))
    child(naming, "delimiter", ":")
    child(naming, "sampleIdentifier", _identifier(portal, "0123456789abcdef"))
    child(answer, "description").append(naming)


def _list_formats(portal: Portal, arguments: Arguments, answer: Element) -> None:
    if "identifier" in arguments:
        _item(portal, arguments["identifier"])
    for prefix, schema in _FORMATS.items():
        listed = child(answer, "metadataFormat")
        child(listed, "metadataPrefix", prefix)
        child(listed, "schema", schema.location)
        child(listed, "metadataNamespace", schema.namespace)


def _list_sets(portal: Portal, arguments: Arguments, answer: Element) -> None:
    if TOKEN in arguments:
        raise bad_token()
    for group in changes.groups(portal.store, portal.visibility):
        listed = child(answer, "set")
        child(listed, "setSpec", _set_spec(group))
        child(listed, "setName", f"{group[0].capitalize()}: {group[1]}")
    if not len(answer):
        raise OaiError("noSetHierarchy", "No record has a source or a topic.")


def _get_record(portal: Portal, arguments: Arguments, answer: Element) -> None:
    schema = _schema(arguments["metadataPrefix"])
    _add_record(portal, _item(portal, arguments["identifier"]), schema, answer)


def _list(portal: Portal, arguments: Arguments, answer: Element) -> None:
    listing = Listing.of(arguments)
    schema = _schema(listing.prefix)
    page_size = portal.store.cataloguing.rules.oai_page_size
    window = Window(portal.visibility, listing.since, listing.until, _group(portal, listing.set_spec))
    window = window.under(portal.edition)
    found = changes.changes_after(
        portal.store, window, Position(listing.touched, listing.number), page_size + 1
    )
    if not found:
        raise OaiError("noRecordsMatch", "No record fits these arguments.")
    for change in found[:page_size]:
        if arguments["verb"] == "ListRecords":
            _add_record(portal, change, schema, answer)
        else:
            _add_header(portal, change, answer)
    size = listing.cursor + len(found)
    token = None
    if len(found) > page_size:
        # A record that changes during the harvest comes again, so the list can outgrow its first count.
        size = max(size, listing.size or changes.count_changes(portal.store, window))
        touched, number = found[page_size - 1].position
        token = listing._replace(
            touched=touched, number=number, cursor=listing.cursor + page_size, size=size
        ).token()
    if token or listing.cursor:
        child(answer, TOKEN, token, completeListSize=str(size), cursor=str(listing.cursor))


def _add_record(portal: Portal, change: Change, schema: schemas.Schema, parent: Element) -> None:
    record = child(parent, "record")
    _add_header(portal, change, record)
    if change.record:
        child(record, "metadata").append(schema.write(portal.store, change.record))


def _add_header(portal: Portal, change: Change, parent: Element) -> None:
    header = child(parent, "header") if change.record else child(parent, "header", status="deleted")
    child(header, "identifier", _identifier(portal, change.id))
    child(header, "datestamp", max(change.position.touched, portal.edition))
    for group in change.groups:
        child(header, "setSpec", _set_spec(group))


def _schema(prefix: str) -> schemas.Schema:
    if prefix not in _FORMATS:
        raise OaiError("cannotDisseminateFormat", f"The formats are {', '.join(_FORMATS)}.")
    return _FORMATS[prefix]


def _item(portal: Portal, identifier: str) -> Change:
    record_id = identifier.rpartition(":")[2]
    is_ours = identifier == _identifier(portal, record_id)
    if not is_ours or not (change := changes.last_change(portal.store, record_id, portal.visibility)):
        raise OaiError("idDoesNotExist", "This repository has no such item.")
    return change


def _identifier(portal: Portal, record_id: str) -> str:
    return f"oai:{_domain(portal)}:{record_id}"


def _domain(portal: Portal) -> str:
    host = urlsplit(clean_url(portal.store.cataloguing.rules.base_url)).hostname or ""
    return host if _DOMAIN.fullmatch(host) else _NO_DOMAIN


def _set_spec(group: Group) -> str:
    """A name that a setSpec cannot hold is stood for by its hash."""
    kind, name = group
    if re.fullmatch(r"[A-Za-z0-9._-]+", name):
        return f"{kind}-{name}"
    return f"{kind}~{sha256(name.encode()).hexdigest()[:12]}"


def _group(portal: Portal, set_spec: str) -> Group | None:
    if not set_spec:
        return None
    code = "noSetHierarchy"
    for group in changes.groups(portal.store, portal.visibility):
        if _set_spec(group) == set_spec:
            return group
        code = "noRecordsMatch"
    raise OaiError(code, "There is no such set; see ListSets.")


_VERBS: dict[str, Callable[[Portal, Arguments, Element], None]] = {
    "Identify": _identify,
    "ListMetadataFormats": _list_formats,
    "ListSets": _list_sets,
    "GetRecord": _get_record,
    "ListIdentifiers": _list,
    "ListRecords": _list,
}
