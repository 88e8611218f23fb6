"""Former name of `pipelines.catalogue.fetches`."""

from pipelines.catalogue.fetches import Result, advance_frontier, apply

__all__ = ["Result", "advance_frontier", "apply"]
