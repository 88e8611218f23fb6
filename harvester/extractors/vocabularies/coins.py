"""COinS: an OpenURL in the title of an empty span."""

from collections.abc import Iterator
from urllib.parse import parse_qsl

from lxml import etree

from harvester.extractors.markup import Markup, Tag
from harvester.extractors.tables import table
from harvester.extractors.vocabularies.flat import statements
from mappings.model import Statement

_OPEN_URLS = etree.XPath(
    "//span[contains(@class, 'Z3988')][not(preceding-sibling::cite)]/@title[contains(., 'rft')]",
    smart_strings=False,
)


def read(markup: Markup) -> Iterator[Statement]:
    spans = set(_OPEN_URLS(markup.root)) if markup.has(b"Z3988") else set()
    # Several spans are a result list, and one after a citation is a reference: they describe other works.
    if len(spans) != 1:
        return
    values: dict[str, list[str]] = {}
    for name, value in parse_qsl(spans.pop().replace("&amp;", "&")):
        if name == "rft_id" and value.startswith("info:doi/"):
            values["doi"] = [value.removeprefix("info:doi/")]
        elif value.strip():
            values.setdefault(name.removeprefix("rft."), []).append(value.strip())
    if "aulast" in values and "au" not in values:
        values["au"] = [", ".join(values["aulast"][:1] + values.get("aufirst", [])[:1])]
    if "atitle" in values and (host := values.pop("btitle", None) or values.pop("title", None)):
        values.setdefault("jtitle", host)
    tags = {
        key: [Tag(f"rft.{key}", key, text, None, None) for text in texts] for key, texts in values.items()
    }
    yield from statements(tags, table("vocabularies")["coins"], "coins")
