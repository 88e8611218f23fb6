"""The `[web]` section."""

from dataclasses import dataclass
from ipaddress import ip_network


@dataclass(frozen=True)
class WebSettings:
    title: str = ""
    """The catalogue's name on its pages, in its feed and to portals."""
    approved_only: bool = False
    """Whether readers and portals see only the records that a cataloguer has approved."""
    allow_private_addresses: bool = False
    """Whether the editor, and sources added on the web, may reach intranet and loopback addresses."""
    schedule: bool = False
    """Whether `serve` harvests the sources that are due, as with --schedule."""
    upload_megabytes: int = 20
    """The largest file that a page takes."""
    proxies: tuple[str, ...] = ("127.0.0.1", "::1")
    """The addresses or networks of reverse proxies whose X-Forwarded-For and -Proto headers are believed."""

    def __post_init__(self) -> None:
        if self.upload_megabytes < 1:
            raise ValueError(f"upload_megabytes is {self.upload_megabytes}; give 1 or more")
        for proxy in self.proxies:
            try:
                ip_network(proxy)
            except ValueError:
                raise ValueError(f'the proxy "{proxy}" is no IP address or network; try 127.0.0.1') from None
