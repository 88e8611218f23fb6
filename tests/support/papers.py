"""A paper about river charts, with the tags and the text that a test gives it."""

from tests.support.pages import ENGLISH, URL, describe, metas, page

PAPER = (("citation_title", "River charts"), ("citation_author", "Doe, Ann"), ("citation_date", "2020"))
ARTICLE = (*PAPER, ("citation_journal_title", "Chart Studies"), ("citation_volume", "4"))
FIRST = "We compare ninety charts of the lower river with the soundings of the pilots."
SECOND = "Most of them were copied from one survey, and only six were drawn afresh."
ABSTRACT = f"{FIRST} {SECOND}"
TRANSLATION = (
    "Ми порівняли дев'яносто мап пониззя річки із промірами, які були зроблені для лоцманів та купців."
)
BY = "https://creativecommons.org/licenses/by/4.0/"


def html(*tags, body="", after="", title="River charts"):
    return page(metas(*tags), f"<main><h1>River charts</h1>{body}{ENGLISH}</main>{after}", title)


def record(*tags, url=URL, **parts):
    return describe(html(*tags, **parts), url)
