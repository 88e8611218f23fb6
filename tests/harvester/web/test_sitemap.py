from lxml import etree

from pipelines.catalogue import editing
from tests.support.web import add


def listed(visitor, address="/sitemap.xml"):
    root = etree.fromstring(visitor.get(address).content)
    return etree.QName(root).localname, [found.text for found in root.iter("{*}loc")]


def test_the_sitemap_lists_what_readers_may_see_whoever_asks(start, store):
    shown, hidden, _ = (add(store, f"http://lib.example/{n}", title=f"Мапа {n}") for n in range(3))
    for record_id in (shown, hidden):
        editing.set_approved(store, record_id, True, "olena")
    editing.set_hidden(store, hidden, True, "olena")
    web = start(approved_only=True)
    assert listed(web.cataloguer()) == ("urlset", [f"{web.app.origin}/records/{shown}"])


def test_a_large_catalogue_has_an_index_of_parts(reader, store, monkeypatch):
    monkeypatch.setattr("harvester.web.reading.sitemap.PART_SIZE", 2)
    ids = [add(store, f"http://lib.example/{n}", title=f"Мапа {n}") for n in range(5)]
    kind, parts = listed(reader)
    assert (kind, len(parts)) == ("sitemapindex", 3)
    assert [address.rpartition("/")[2] for part in parts for address in listed(reader, part)[1]] == ids
    assert [reader.get("/sitemap.xml", params={"part": part}).status_code for part in ("9", "x")] == [
        404,
        404,
    ]
