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


class TooLargeError(FetchError):
    def __init__(self, url: str, max_bytes: int, media_type: str = "", size: int | None = None) -> None:
        super().__init__(url, too_large(max_bytes), refused=True)
        self.media_type = media_type
        self.size = size
        """As the server declared it."""


def too_large(max_bytes: int) -> str:
    return f"refused: larger than {max_bytes / 2**20:g} MB (crawl.max_megabytes)"
