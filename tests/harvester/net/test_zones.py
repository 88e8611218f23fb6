import pytest

from harvester.net.zones import zone_of

ZONES = {
    "public": ["8.8.8.8", "2001:4860:4860::8888", "::ffff:8.8.8.8", "64:ff9b::808:808"],
    "loopback": ["127.0.0.1", "127.200.1.1", "0.0.0.0", "::1", "::", "::ffff:127.0.0.1", "2002:7f00:1::"],
    "link-local": ["169.254.1.1", "fe80::1", "fe80::1%eth0", "::ffff:169.254.1.1", "64:ff9b::a9fe:101"],
    "private": [
        "10.1.2.3", "172.16.0.1", "192.168.1.1", "100.64.0.1", "0.1.2.3", "224.0.0.1", "255.255.255.255",
        "fd00::1", "fec0::1", "ff02::1", "::10.0.0.1", "64:ff9b::a00:1",
    ],
}  # fmt: skip


@pytest.mark.parametrize(("address", "zone"), [(one, zone) for zone, many in ZONES.items() for one in many])
def test_zone_of_an_address(address, zone):
    assert zone_of(address) == zone
