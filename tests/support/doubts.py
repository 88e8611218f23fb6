"""Records that come up for review."""

from tests.support.records import statement
from tests.support.web import add


def rival_titles(one, other):
    return statement("title", one, "json-ld", tag="name"), statement(
        "title", other, "opengraph", tag="og:title"
    )


def doubtful(store, url="http://lib.example/mapy", title="Водяні млини", rival="Мости на Бузі"):
    """Harvests a page whose tags disagree on the title."""
    return add(store, url, *rival_titles(title, rival))
