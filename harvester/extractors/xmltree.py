"""XML from outside: no entity is expanded, and nothing is fetched."""

from lxml import etree

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


def parse_xml(data: bytes) -> etree._Element:
    """As much of the tree as can be made out; an empty element for what is no XML."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, recover=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(data.lstrip(), parser)
    except etree.XMLSyntaxError:
        root = None
    if root is None:
        return etree.Element("empty")
    etree.strip_elements(root, etree.Entity, with_tail=False)
    return root


def name_of(element: etree._Element) -> str:
    """The name without its namespace, or without a prefix that was never declared."""
    return str(element.tag).rpartition("}")[2].rpartition(":")[2]


def text_of(element: etree._Element | None) -> str:
    return "" if element is None else "".join(element.itertext()).strip()
