from harvester.sources import register
from mappings.addresses import site_of
from pipelines.catalogue import sections, site_rules
from pipelines.site_rules import Rule
from tests.support.cluster import RedisServer, Writer
from tests.support.records import statement, stored
from tests.support.scheduling import add
from tests.support.web import page_with


def test_site_rules_hold_for_a_remote_harvest_also_of_unchanged_pages(serve, store):
    def harvest():
        register.request(store, ["музей"])
        with Writer(redis, store) as writer:
            assert writer.outcome()

    home = '<title>Музей</title><p>Читайте <a href="/a">нарис</a> та <a href="/news/1">новину</a>.'
    site = serve({"/": home, "/a": page_with("Про край розповідає <i>Тарас Бойко</i>", Title="Мости")})
    add(store, "музей", site.url())
    with RedisServer() as redis, redis.worker():
        harvest()
        key, publisher = site_of(site.url()), statement("publisher", "Музей книги", "rule")
        for rule in (
            Rule(key, "select", "creator", selector="i"),
            Rule(key, "constant", "publisher", (publisher,)),
        ):
            site_rules.lay_down(store, rule, "olena", "")
        sections.hide(store, site.url("/news"), "olena")
        site.pages["/news/1"] = page_with(Title="Санітарний день")
        harvest()
    [page] = [one.description for one in stored(store) if one.description.url != site.url()]
    assert (page.creators, page.all("publisher")[0].value) == (["Бойко, Тарас"], "Музей книги")
    assert [one.description.title for one in stored(store, True) if one.hidden] == ["Санітарний день"]
