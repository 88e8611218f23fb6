"""Crawling loopback sites from a test, and a made-up network for the guards."""

import socket
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

from harvester.config.crawl import CrawlSettings
from harvester.config.settings import Settings
from harvester.crawl.harvest import harvest_sites
from harvester.crawl.job import Job, Scope
from harvester.net import zones
from pipelines.store import connection, records
from pipelines.store.connection import Store
from tests.support.server import Reply

STORE = Path("harvest.db")
PUBLIC = "127.0.0.2"


def quick(source=None, **crawl):
    return Settings(crawl=CrawlSettings(**{"delay": 0, **crawl}), source=source or {})


def page(title, *links, head=""):
    anchors = "".join(f'<a href="{link}">more</a>' for link in links)
    return (
        f"<html><head><title>{title}</title>{head}</head><body><p>About {title}.</p>{anchors}</body></html>"
    )


def linked(*paths):
    """A home page that links to a page at each path."""
    return {"/": page("Library", *paths)} | {path: page(f"Title {path.strip('/')}") for path in paths}


def redirect(to, status=301, **headers):
    return Reply("", status, {"Location": to, **headers})


def text(body, content_type="text/plain"):
    return Reply(body, content_type=content_type)


def crawl(start, settings=None, **scope):
    """Crawls a Site from its home page, or from a URL, in this process."""
    url = start if isinstance(start, str) else start.url()
    return harvest_sites(STORE, settings or quick(), [Job((url,), scope=Scope(**scope))])[0]


def catalogue(path=STORE):
    """Every record, withdrawn ones too, by the path and query of its URL."""
    with Store(path) as store:
        found = list(records.select(store, records.Selection(with_deleted=True)))
    by_path = {"/" + record.description.url.split("/", 3)[3]: record for record in found}
    assert len(by_path) == len(found)
    return by_path


def statuses():
    return {path: record.status for path, record in catalogue().items()}


def count_records():
    with Store(STORE) as store:
        return store.value("SELECT count(*) FROM records")


def reasons(report):
    return {text: reason.count for (_, text), reason in report.reasons.items()}


def asked(site):
    """The paths asked for since the last call, but for robots.txt."""
    paths = [path for path in site.paths() if path != "/robots.txt"]
    site.requests.clear()
    return paths


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def set_day(monkeypatch, day, hour=0):
    moment = datetime(2030, 1, 1, tzinfo=UTC) + timedelta(days=day, hours=hour)

    class Clock(datetime):
        @classmethod
        def now(cls, tz=None):
            return moment

    monkeypatch.setattr(connection, "datetime", Clock)


def mock_network(monkeypatch, names):
    """Only the names given resolve, all to loopback, where the address `PUBLIC` passes for a public one.

    A name's value is an address, or a function that gives one. Returns the list of names looked up.
    """
    real_lookup, real_zone, looked_up = socket.getaddrinfo, zones.zone_of, []

    def lookup(host, port, *more, **options):
        looked_up.append(host)
        found = names.get(host, host)
        address = found() if callable(found) else found
        if not (address.startswith("127.0.0.") and address.replace(".", "").isdecimal()):
            raise socket.gaierror(socket.EAI_NONAME, "no such name")
        return real_lookup(address, port, socket.AF_INET, socket.SOCK_STREAM)

    monkeypatch.setattr(socket, "getaddrinfo", lookup)
    monkeypatch.setattr(
        zones, "zone_of", lambda address: "public" if address == PUBLIC else real_zone(address)
    )
    return looked_up


def tls_for(host):
    """A server context whose certificate is self-signed, and is left in `certificate.pem`."""
    import ssl
    from ipaddress import ip_address

    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec

    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, host)])
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(
        name, name, key.public_key(), 1, now - timedelta(days=1), now + timedelta(days=1)
    ).add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address(host))]), critical=False)
    pem = serialization.Encoding.PEM
    Path("certificate.pem").write_bytes(builder.sign(key, hashes.SHA256()).public_bytes(pem))
    Path("key.pem").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("certificate.pem", "key.pem")
    return context
