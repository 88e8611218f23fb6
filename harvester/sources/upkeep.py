"""What a run does when no source is at work: it checks old links, and suggests subjects for new records."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from harvester import suggesting
from harvester.children import Parent, cause_of
from harvester.config.settings import Settings
from mappings.errors import HarvesterError
from pipelines.store import health, suggestions
from pipelines.store.connection import Store

# Longer than a month, so that the pages of a monthly source are not asked for twice.
_LINK_AGE = timedelta(days=32)


def is_needed(store: Store, settings: Settings, names: Sequence[str] | None) -> bool:
    suggests = settings.subjects.after_harvest and suggesting.is_in_use(store)
    return bool(suggests and suggestions.due(store, None)) or _has_old_links(store, names)


def work(
    path: Path, settings: Settings, processes: int | None, names: Sequence[str] | None, parent: Parent
) -> None:
    """In a child, whose end frees the model's memory. It sends lines of progress and the links' report."""
    with Store(path, settings.cataloguing) as store:
        if _has_old_links(store, names):
            from harvester.crawl.links import check_links

            parent.send("checking links")
            with _failing_as("links could not be checked"):
                parent.send(
                    check_links(path, settings, source_names=names, older_than=_LINK_AGE, processes=processes)
                )
        with _failing_as("subjects could not be suggested"):
            for done, total in suggesting.after_harvest(store, settings):
                parent.send(f"suggesting subjects, {done:,} of {total:,}")


def _has_old_links(store: Store, names: Sequence[str] | None) -> bool:
    return any(health.unchecked(store, names, store.clock() - _LINK_AGE))


@contextmanager
def _failing_as(heading: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise HarvesterError(f"{heading}: {cause_of(error)}") from error
