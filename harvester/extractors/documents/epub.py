"""EPUB 2 and 3. The package file is never encrypted, so a book with DRM is described in full."""

from collections.abc import Iterator, Mapping

from lxml import etree

from harvester.extractors.documents.archive import Archive
from harvester.extractors.documents.contents import Contents, UnreadableError
from harvester.extractors.xmltree import XML_LANG, name_of, text_of
from mappings.model import ELEMENTS, Statement
from mappings.normal.qualifiers import normal_role


def read(body: bytes, max_bytes: int) -> Contents:
    archive = Archive(body, max_bytes)
    rootfile = archive.tree("META-INF/container.xml").find(".//{*}rootfile")
    metadata = archive.tree("" if rootfile is None else rootfile.get("full-path", "")).find("{*}metadata")
    if metadata is None:
        raise UnreadableError("has no package file")
    statements = list(_statements(metadata))
    return Contents(_with_subtitle(statements))


def _statements(metadata: etree._Element) -> Iterator[Statement]:
    refinements: dict[str, dict[str, str]] = {}
    for meta in metadata.iter("{*}meta"):
        refinements.setdefault(meta.get("refines", ""), {}).setdefault(
            meta.get("property", ""), text_of(meta)
        )
    for element in metadata.iter("{*}*"):
        if (name := name_of(element).lower()) in ELEMENTS and name != "format":
            # EPUB 2 says in attributes what EPUB 3 says in refinements.
            details = {key.rpartition("}")[2]: value for key, value in element.items()}
            details |= refinements.get(f"#{element.get('id')}", {})
            found = Statement(name, text_of(element), "epub", lang=element.get(XML_LANG), tag=f"dc:{name}")
            if refined := _refined(found, details):
                yield refined
    if modified := refinements.get("", {}).get("dcterms:modified"):
        yield Statement("date", modified, "epub", "modified", tag="dcterms:modified", guess=True)


def _refined(found: Statement, details: Mapping[str, str]) -> Statement | None:
    if found.element in ("creator", "contributor"):
        role = normal_role(details.get("role", ""))
        # The other relators are the file's makers: its producer, proofreader and type designer.
        if "role" in details and not role:
            return None
        filed = details.get("file-as", "")
        is_same = sorted(filed.replace(",", "").split()) == sorted(found.value.split())
        value = filed if is_same and not filed.endswith(", The") else found.value
        return found._replace(element="contributor" if role else found.element, value=value, role=role)
    if found.element == "title":
        kind = details.get("title-type", "main")
        return found._replace(qualifier=kind) if kind in ("main", "subtitle") else None
    scheme = details.get("authority") or details.get("scheme")
    if scheme in ("uuid", "UUID", "calibre"):
        return None
    return found._replace(scheme=scheme, qualifier=details.get("event"))


def _with_subtitle(statements: list[Statement]) -> list[Statement]:
    subtitles = [found.value for found in statements if found.qualifier == "subtitle"]
    others = [found for found in statements if found.qualifier != "subtitle"]
    title = next((found for found in others if found.element == "title"), None)
    return [
        found._replace(value=": ".join([found.value, *subtitles])) if found is title else found
        for found in others
    ]
