"""What the SRU server offers: indexes, record schemas and diagnostics; and its explain record."""

from urllib.parse import urlsplit

from harvester.portals import schemas
from harvester.portals.exchange import Element, Portal, child, root
from mappings.exports.oai_dc import DC
from mappings.model import Record
from mappings.tables import packaged_table
from pipelines.store.connection import Store

_PROFILE = packaged_table(__package__, "sru")
_SRU_DC = "info:srw/schema/1/dc-schema"

CONTEXT_SETS: dict[str, str] = _PROFILE["context_sets"]
INDEXES: dict[str, str] = _PROFILE["indexes"]
ZEEREX = "http://explain.z3950.org/dtd/2.0/"
USUAL_RECORDS = 10
MOST_RECORDS = 100


class DiagnosticError(Exception):
    def __init__(self, number: int, details: str = "") -> None:
        super().__init__(_PROFILE["diagnostics"][str(number)])
        self.number = number
        self.details = details[:200]


def _dublin_core(store: Store, record: Record) -> Element:
    element = root(_SRU_DC, "dc", dc=DC)
    element.extend(schemas.DUBLIN_CORE.write(store, record))
    return element


# By short name: the identifier and the schema. The first is the default, since Koha names none.
RECORD_SCHEMAS = {
    "marcxml": ("info:srw/schema/1/marcxml-v1.1", schemas.MARC21),
    "unimarc": (schemas.UNIMARC.namespace, schemas.UNIMARC),
    "dc": ("info:srw/schema/1/dc-v1.1", schemas.DUBLIN_CORE._replace(namespace=_SRU_DC, write=_dublin_core)),
}
_OTHER_NAMES = {"marc21": "marcxml", "usmarc": "marcxml", "marcxchange": "unimarc"}


def record_schema(name: str) -> tuple[str, schemas.Schema]:
    asked = _OTHER_NAMES.get(name.lower(), name.lower())
    for short, (identifier, schema) in RECORD_SCHEMAS.items():
        if asked in ("", short, identifier, schema.namespace.lower()):
            return identifier, schema
    raise DiagnosticError(66, name)


def explain_record(portal: Portal, version: str) -> Element:
    explain = root(ZEEREX, "explain")
    address = urlsplit(f"{portal.base_url}/sru")
    server = child(
        explain,
        "serverInfo",
        protocol="SRU",
        version=version,
        transport=address.scheme,
        method="GET POST SOAP",
    )
    child(server, "host", address.hostname)
    child(server, "port", address.port or {"http": 80, "https": 443}[address.scheme])
    child(server, "database", address.path.lstrip("/"))
    child(child(explain, "databaseInfo"), "title", portal.title, primary="true")
    _add_indexes(child(explain, "indexInfo"))
    offered = child(explain, "schemaInfo")
    for name, (identifier, schema) in RECORD_SCHEMAS.items():
        child(
            child(offered, "schema", identifier=identifier, name=name, retrieve="true"), "title", schema.title
        )
    config = child(explain, "configInfo")
    child(config, "default", USUAL_RECORDS, type="numberOfRecords")
    child(config, "default", next(iter(RECORD_SCHEMAS)), type="retrieveSchema")
    child(config, "default", "dc", type="contextSet")
    child(config, "setting", MOST_RECORDS, type="maximumRecords")
    child(config, "supports", "*", type="maskingCharacter")
    return explain


def _add_indexes(parent: Element) -> None:
    for prefix, identifier in CONTEXT_SETS.items():
        child(parent, "set", name=prefix, identifier=identifier)
    for name, field in INDEXES.items():
        prefix, _, base = name.partition(".")
        index = child(
            parent, "index", search="true", scan="false", sort=str(field in ("title", "date")).lower()
        )
        child(index, "title", base)
        child(child(index, "map"), "name", base, set=prefix)
