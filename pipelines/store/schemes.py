"""The schemes of classification that a library has loaded."""

from collections.abc import Iterable
from functools import lru_cache

from mappings.classification import Class, Scheme, built_in
from pipelines.store.connection import Store, read_json, to_json


def scheme_of(store: Store | None, name: str) -> Scheme:
    """The built-in classes, and the library's own over them."""
    own = store.value("SELECT classes FROM own_classes WHERE scheme = ?", [name]) if store else None
    return _extended(name, own) if own else built_in(name)


def put(store: Store, name: str, classes: Iterable[Class]) -> None:
    store.execute("INSERT OR REPLACE INTO own_classes VALUES (?, ?)", [name, to_json(list(classes))])


@lru_cache(maxsize=4)
def _extended(name: str, own: str) -> Scheme:
    return built_in(name).extended(
        Class(number, captions, tuple(topics)) for number, captions, topics in read_json(own)
    )
