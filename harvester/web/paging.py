"""Cutting long lists into pages."""

from typing import NamedTuple

from harvester.web.visit import Visit, number_in


class Paging(NamedTuple):
    page: int
    size: int
    total: int

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.size

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def landmarks(self) -> list[int]:
        """The first page, the last, and those around the current one."""
        pages = {1, self.last, *range(self.page - 2, self.page + 3)}
        return sorted(page for page in pages if 1 <= page <= self.last)


def asked_page(visit: Visit) -> int:
    return max(1, number_in(visit.parameter("page")))


def paging_of(visit: Visit, size: int, total: int) -> Paging:
    """A page past the end becomes the last one, as happens when a queue is worked off."""
    paging = Paging(asked_page(visit), size, total)
    return paging._replace(page=min(paging.page, paging.last))
