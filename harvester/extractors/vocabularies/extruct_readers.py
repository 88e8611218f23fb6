"""The three readers of extruct that are used, imported without the rest of it.

extruct's `__init__` imports all its readers, and with them rdflib, Beautiful Soup and requests,
which every process of a crawl would pay for.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec, module_from_spec

__all__ = ["JsonLdExtractor", "MicrodataExtractor", "OpenGraphExtractor"]


@contextmanager
def _without_init(package: str) -> Iterator[None]:
    """Meanwhile the package is an empty one. Whoever imports it afterwards gets the whole of it."""
    if package in sys.modules or (spec := find_spec(package)) is None:
        yield
        return
    sys.modules[package] = module_from_spec(spec)
    try:
        yield
    finally:
        del sys.modules[package]


with _without_init("extruct"):
    from extruct.jsonld import JsonLdExtractor
    from extruct.opengraph import OpenGraphExtractor
    from extruct.w3cmicrodata import MicrodataExtractor
