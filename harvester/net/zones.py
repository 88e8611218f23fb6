"""Which network addresses a request may reach."""

import asyncio
import socket
from collections.abc import Iterable
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Literal

Zone = Literal["public", "private", "loopback", "link-local"]

_NAT64 = ip_network("64:ff9b::/96")


class ForbiddenAddressError(OSError):
    def __init__(self, zone: Zone) -> None:
        super().__init__(f"refused: it leads to a {zone} address")


def zone_of(text: str) -> Zone:
    address = _unwrapped(ip_address(text))
    if address.is_loopback or address.is_unspecified:
        return "loopback"
    if address.is_link_local:
        return "link-local"
    is_site_local = isinstance(address, IPv6Address) and address.is_site_local
    is_special = address.is_multicast or address.is_reserved or is_site_local
    return "public" if address.is_global and not is_special else "private"


async def zones_of(host: str) -> set[Zone]:
    """Where a name or a number in any spelling leads now. Empty when it leads nowhere."""
    try:
        found = await asyncio.get_running_loop().getaddrinfo(host, None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        return set()
    return {zone_of(str(address[0])) for *_, address in found}


async def zones_opened_by(typed_hosts: Iterable[str]) -> frozenset[Zone]:
    """The zones beyond the public one that the operator meant. A host with a public address opens none."""
    found = [await zones_of(host) for host in typed_hosts]
    return frozenset(zone for zones in found if "public" not in zones for zone in zones)


def _unwrapped(address: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """The IPv4 address that an IPv6 address stands for, if it does."""
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address
