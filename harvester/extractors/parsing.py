"""From UTF-8 to an lxml tree."""

import threading
from concurrent.futures import ThreadPoolExecutor

from lxml import etree
from lxml.etree import Element

# glibc gives each thread a heap of its own. A tree built there lies in one stretch, not in the gaps of the
# main heap, and is so much quicker to walk and to free that a crawl gains a twentieth.
_BUILDER = ThreadPoolExecutor(1, "html-parser")


def tree_of(html: bytes) -> tuple[Element | None, bool]:
    """The root, if the page has any element or text, and whether it was nested too deep to be read whole."""
    # The trees of one thread share a table of names, which must not be read while it is being added to.
    # So the builder serves just one thread, which waits for it.
    if threading.current_thread() is threading.main_thread():
        return _BUILDER.submit(_built, html).result()
    return _built(html)


def _built(html: bytes) -> tuple[Element | None, bool]:
    parser = etree.HTMLParser(
        encoding="utf-8", huge_tree=True, remove_comments=True, remove_pis=True, collect_ids=False
    )
    root: Element | None = etree.fromstring(html, parser)
    if root is not None:
        root.extend(list(root.itersiblings()))  # what stands after </html>
    return root, any("depth" in fault.message for fault in parser.error_log)
