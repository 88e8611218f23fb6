"""Where on its site a source's pages and records lie."""

from mappings.addresses import site_of
from pipelines.store.connection import Store

_MOST = 50_000


def known_pages(store: Store) -> list[str]:
    """All that the store's crawls have met links to."""
    return store.column("SELECT url FROM frontier WHERE kind != 'list' LIMIT ?", [_MOST])


def address_keys(store: Store, source_name: str, url: str) -> list[str]:
    """The `url_key` of each record on the site of `url`; of a huge source, the first ones."""
    keys = store.column(
        "SELECT url_key FROM records WHERE source_name = ? AND status != 'withdrawn' LIMIT ?",
        [source_name, _MOST],
    )
    site = site_of(url)
    return [key for key in keys if key.startswith((f"{site}/", f"{site}?"))]
