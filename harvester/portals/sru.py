"""The SRU 1.1 and 1.2 server, by GET, POST and SOAP. YAZ clients such as Koha use SOAP by default."""

import re

from fastapi import APIRouter, Response
from lxml import etree

from harvester.portals import sru_profile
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
from harvester.portals.sru_profile import MOST_RECORDS, USUAL_RECORDS, ZEEREX, DiagnosticError
from harvester.portals.sru_query import sort_of, translate
from pipelines.store.search.query import search

router = APIRouter(include_in_schema=False)

_SRW = "http://www.loc.gov/zing/srw/"
_DIAGNOSTIC = f"{_SRW}diagnostic/"
_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
_LATEST = "1.2"
_PARAMETERS = (
    "operation", "version", "query", "startRecord", "maximumRecords", "recordPacking", "recordSchema",
    "sortKeys", "resultSetTTL", "extraRequestData",
)  # fmt: skip
# SRU 2.0's own parameters, with the values that ask for what is done anyway.
_OF_VERSION_2 = {
    "queryType": ("cql",),
    "renderedBy": ("client",),
    "httpAccept": ("application/sru+xml", "application/xml", "text/xml", "*/*"),
    "responseType": ("application/sru+xml",),
    "facetLimit": ("0",),
}
_REFUSED = {"recordXPath": 72, "stylesheet": 110}

Arguments = dict[str, str]


@router.api_route("/sru", methods=["GET", "POST"])
def sru(portal: RequestPortal, sent: Sent) -> Response:
    if not sent.lstrip().startswith(b"<"):
        return xml_reply(_answer(portal, arguments_of(sent)))
    envelope = root(_SOAP, "Envelope")
    pairs = _soap_arguments(sent) or [("operation", "unreadable SOAP request")]
    child(envelope, "Body").append(_answer(portal, pairs))
    return xml_reply(envelope)


def _soap_arguments(sent: bytes) -> list[tuple[str, str]]:
    try:
        envelope = etree.fromstring(sent, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError:
        return []
    request = envelope.find("{*}Body/{*}*")
    if request is None:
        return []
    named = [(str(one.tag).rpartition("}")[2], one.text or "") for one in request.iterchildren("{*}*")]
    return [("operation", str(request.tag).rpartition("}")[2].removesuffix("Request")), *named]


def _answer(portal: Portal, pairs: list[tuple[str, str]]) -> Element:
    arguments = _of_version_1({name: value for name, value in pairs if value and not name.startswith("x-")})
    operation = arguments.get("operation", "searchRetrieve" if "query" in arguments else "explain")
    version = "1.1" if arguments.get("version") == "1.1" else _LATEST
    kind = operation if operation in ("searchRetrieve", "scan") else "explain"
    reply = root(_SRW, f"{kind}Response")
    child(reply, "version", version)
    if kind == "searchRetrieve":
        child(reply, "numberOfRecords", 0)
    elif kind == "explain":
        _add_record(reply, ZEEREX, sru_profile.explain_record(portal, version), arguments)
    try:
        _check(operation, arguments)
        if kind == "searchRetrieve":
            _search(portal, arguments, reply)
    except DiagnosticError as error:
        child(reply, "diagnostics").append(_diagnostic(error))
    return reply


def _of_version_1(arguments: Arguments) -> Arguments:
    """SRU 2.0 gave the name `recordPacking` to another parameter, whose values change nothing here."""
    kept = {name: value for name, value in arguments.items() if value not in _OF_VERSION_2.get(name, ())}
    if kept.get("recordPacking") in ("packed", "unpacked"):
        del kept["recordPacking"]
    if escaping := kept.pop("recordXMLEscaping", None):
        kept["recordPacking"] = escaping
    return kept


def _check(operation: str, arguments: Arguments) -> None:
    version = arguments.get("version", _LATEST)
    # A client of a later version is answered in the latest that this server speaks.
    if not re.fullmatch(r"1\.[1-9]|[2-9]\.\d", version):
        raise DiagnosticError(5, _LATEST)
    if operation not in ("searchRetrieve", "explain"):
        raise DiagnosticError(4, operation)
    for name in arguments:
        if name not in _PARAMETERS:
            raise DiagnosticError(6 if name in _OF_VERSION_2 else _REFUSED.get(name, 8), name)
    if arguments.get("recordPacking", "xml") not in ("xml", "string"):
        raise DiagnosticError(71, arguments["recordPacking"])


def _search(portal: Portal, arguments: Arguments, reply: Element) -> None:
    if "query" not in arguments:
        raise DiagnosticError(7, "query")
    start = _number(arguments, "startRecord", 1, least=1)
    limit = min(_number(arguments, "maximumRecords", USUAL_RECORDS, least=0), MOST_RECORDS)
    identifier, schema = sru_profile.record_schema(arguments.get("recordSchema", ""))
    clause, sort = translate(arguments["query"])
    if "sortKeys" in arguments:
        keys = (key.split(",") for key in arguments["sortKeys"].split())
        sort = sort_of([(key[0], key[2:3] != ["0"]) for key in keys])
    results = search(
        portal.store, clause, portal.visibility, sort=sort, offset=start - 1, limit=limit, facets=()
    )
    reply[-1].text = str(results.total)
    if limit and start > max(results.total, 1):
        raise DiagnosticError(61, str(start))
    if results.records:
        listed = child(reply, "records")
        for position, record in enumerate(results.records, start):
            data = schema.write(portal.store, record)
            child(_add_record(listed, identifier, data, arguments), "recordPosition", position)
    if (following := start + len(results.records)) <= results.total:
        child(reply, "nextRecordPosition", following)


def _number(arguments: Arguments, name: str, default: int, *, least: int) -> int:
    text = arguments.get(name, str(default)).strip()
    if not re.fullmatch(r"[0-9]{1,12}", text) or int(text) < least:
        raise DiagnosticError(6, name)
    return int(text)


def _add_record(parent: Element, schema: str, data: Element, arguments: Arguments) -> Element:
    as_string = arguments.get("recordPacking") == "string"
    record = child(parent, "record")
    child(record, "recordSchema", schema)
    child(record, "recordPacking", "string" if as_string else "xml")
    packed = child(record, "recordData")
    if as_string:
        packed.text = etree.tostring(data, encoding="unicode")
    else:
        packed.append(data)
    return record


def _diagnostic(error: DiagnosticError) -> Element:
    diagnostic = root(_DIAGNOSTIC, "diagnostic")
    child(diagnostic, "uri", f"info:srw/diagnostic/1/{error.number}")
    if error.details:
        child(diagnostic, "details", error.details)
    child(diagnostic, "message", error)
    return diagnostic
