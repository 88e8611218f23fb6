"""Small pages, and what the extractors and the choosing stage make of them."""

from html import escape

from harvester.config.sources import SourceSettings
from harvester.extractors.page import Page
from harvester.extractors.reading import read_page
from pipelines.choose import choose
from pipelines.choose.template import marks_of, template_of
from pipelines.normalise import normalise
from tests.support.records import MOMENT

URL = "https://lib.example/fond/item.html"

UKRAINIAN = (
    "<p>У відділі краєзнавства зібрано мапи, плани та описи повітів, які були видані до початку минулого "
    "століття. Більшість із них надійшла від родин колишніх землемірів, і тепер їх можна переглянути "
    "в читальній залі або на нашому сайті.</p>"
)
RUSSIAN = (
    "<p>В отделе краеведения собраны карты, планы и описания уездов, которые были изданы до начала прошлого "
    "века. Большая часть из них поступила от семей бывших землемеров, и теперь их можно посмотреть "
    "в читальном зале или на нашем сайте.</p>"
)
ENGLISH = (
    "<p>The local studies room holds maps, plans and surveys of the county that were printed before the last "
    "century. Most of them came from the families of surveyors, and they can now be seen in the reading room "
    "or on this site.</p>"
)


def metas(*pairs):
    """`metas(("DC.title", "Maps"), ("DC.creator", "Doe, Ann"))`"""
    return "".join(f'<meta name="{name}" content="{escape(content)}">' for name, content in pairs)


def page(head="", body="", title="River charts", lang=None):
    attribute = f' lang="{lang}"' if lang else ""
    return f"<html{attribute}><head><title>{title}</title>{head}</head><body>{body}</body></html>"


def read(html, url=URL, headers=None, special=None, hosts=("lib.example",), **limits):
    body = html if isinstance(html, bytes) else html.encode()
    fetched = Page(url, body, url, {"content-type": "text/html", **(headers or {})}, MOMENT)
    return read_page(fetched, special or SourceSettings(), hosts=hosts, **limits)


def describe(html, url=URL, **options):
    return choose(normalise(read(html, url, **options).found), frozenset())


def describe_site(pages):
    """The descriptions of `{path: html}`, with the template that the pages share."""
    candidates = [normalise(read(html, f"https://lib.example{path}").found) for path, html in pages.items()]
    template = template_of(map(marks_of, candidates))
    return [choose(one, template) for one in candidates]


def values(description, name):
    """`values(found, "date.issued")`; a name without a qualifier gives all the element's values."""
    element, _, qualifier = name.partition(".")
    return [one.value for one in description.all(element) if not qualifier or one.qualifier == qualifier]
