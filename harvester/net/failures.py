"""Why a request gave no page."""

from mappings.errors import HarvesterError


class FetchError(HarvesterError):
    """`transient` is for what may go well on another try, `refused` for what a guard would not allow."""

    def __init__(self, url: str, reason: str, *, transient: bool = False, refused: bool = False) -> None:
        super().__init__(f"{url}: {reason}")
        self.url = url
        self.reason = reason
        self.transient = transient
        self.refused = refused
