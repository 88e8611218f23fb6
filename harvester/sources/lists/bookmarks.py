"""Bookmarks as every browser exports them, or any page of links. A bookmark's folder is its topic."""

from html.parser import HTMLParser

from harvester.sources.lists.rows import Row, Sheet, caption
from harvester.sources.words import meaning


def from_bookmarks(text: str) -> Sheet | None:
    parser = _Bookmarks()
    parser.feed(text)
    parser.close()
    rows = [Row(number, [url, caption(name), topic]) for number, (url, name, topic) in parser.links]
    kept = [row for row in rows if row.cells[0].lower().startswith(("http://", "https://"))]
    notes = [f"links that lead to no web page are left out: {len(rows) - len(kept)}"] if kept != rows else []
    return Sheet({"url": 0, "name": 1, "topic": 2}, kept, notes, has_captions=True) if kept else None


class _Bookmarks(HTMLParser):
    """The format closes few of its tags, so a tree would get the folders wrong."""

    def __init__(self) -> None:
        super().__init__()
        self.links: list[Row] = []
        self._folders = [""]
        self._heading = ""
        self._inside: str | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        if tag == "a" and (url := given.get("href")):
            self.links.append(Row(self.getpos()[0], [url.strip(), "", self._folders[-1]]))
            self._inside = tag
        elif tag == "h3":
            is_built_in = "personal_toolbar_folder" in given or "unfiled_bookmarks_folder" in given
            self._heading, self._inside = "", None if is_built_in else tag
        elif tag == "dl":
            self._folders.append("" if meaning("folders", self._heading) else caption(self._heading))
            self._heading = ""

    def handle_endtag(self, tag: str) -> None:
        if tag == self._inside:
            self._inside = None
        elif tag == "dl" and len(self._folders) > 1:
            self._folders.pop()

    def handle_data(self, data: str) -> None:
        if self._inside == "a":
            self.links[-1].cells[1] += data
        elif self._inside == "h3":
            self._heading += data
