import ssl
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7

from harvester.config.sources import SourceSettings
from harvester.net import tls
from harvester.net.failures import FetchError
from harvester.net.fetch import fetch
from tests.support.certificates import Certificate
from tests.support.crawling import PUBLIC, mock_network, quick, redirect

HERE = "127.0.0.1"
# A DH group of 1,024 bits (RFC 2409, group 2), as old Apache and Java servers have it.
WEAK_PRIME = int(
    "FFFFFFFFFFFFFFFFC90FDAA22168C234C4C6628B80DC1CD129024E088A67CC74020BBEA63B139B22514A08798E3404DD"
    "EF9519B3CD3A431B302B0A6DF25F14374FE1356D6D51C245E485B576625E7EC6F44C42E9A637ED6B0BFF5CB6F406B7ED"
    "EE386BFB5A899FA5AE9F24117C4B1FE649286651ECE65381FFFFFFFFFFFFFFFF",
    16,
)


@pytest.fixture
def root(monkeypatch):
    authority = Certificate("Root")
    Path("root.pem").write_bytes(authority.pem)
    monkeypatch.setenv("SSL_CERT_FILE", str(Path("root.pem").resolve()))
    tls.verifying_context.cache_clear()
    yield authority
    tls.verifying_context.cache_clear()


@pytest.mark.parametrize(
    "form",
    [
        lambda one: one.der,
        lambda one: one.pem,
        lambda one: pkcs7.serialize_certificates([one.signed], Encoding.DER),
    ],
    ids=["DER", "PEM", "PKCS7"],
)
def test_missing_intermediates_are_fetched_once(serve, root, form):
    issuer = serve()
    upper = Certificate("Upper", root)
    lower = Certificate("Lower", upper, issuer.url("/upper"))
    issuer.pages |= {"/upper": form(upper), "/old": redirect("/lower"), "/lower": form(lower)}
    site = serve({"/": "x"}, tls=Certificate(HERE, lower, issuer.url("/old")).server_context())
    assert fetch(site.url(), quick()).body == b"x"
    issuer.requests.clear()
    assert fetch(site.url(), quick()).body == b"x"
    assert (len(site.requests), issuer.requests) == (2, [])


@pytest.mark.parametrize(
    "make",
    [
        lambda: Certificate("Own"),
        lambda: Certificate("Own", issuer_name="OWN"),
        lambda: Certificate("Own", Certificate("Unknown")),
        lambda: Certificate("Own", issuer_name="Root"),
    ],
    ids=[
        "self-signed",
        "self-signed in other case",
        "of an unknown root",
        "naming a root that did not sign it",
    ],
)
def test_a_fetched_certificate_is_never_trusted_by_itself(serve, root, make):
    own = make()
    issuer = serve({"/": own.der})
    site = serve({"/": "x"}, tls=Certificate(HERE, own, issuer.url()).server_context())
    with pytest.raises(FetchError, match="its certificate fails"):
        fetch(site.url(), quick())
    assert issuer.requests
    assert site.requests == []


def test_a_public_site_cannot_have_its_intermediate_fetched_from_loopback(serve, root, monkeypatch):
    mock_network(monkeypatch, {})
    middle = Certificate("Middle", root)
    inner = serve({"/": middle.der})
    site = serve({"/": "x"}, host=PUBLIC, tls=Certificate(PUBLIC, middle, inner.url()).server_context())
    with pytest.raises(FetchError, match="its certificate fails"):
        fetch(site.url(), quick())
    assert inner.requests == []


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("ciphers", ["AES256-SHA", "DHE-RSA-AES128-SHA:AES128-SHA"])
def test_rsa_key_exchange_works_also_beside_a_weak_dh_key(serve, root, ciphers):
    context = Certificate(HERE, root, is_rsa=True).server_context()
    context.maximum_version = ssl.TLSVersion.TLSv1_2
    context.set_ciphers(f"{ciphers}:@SECLEVEL=0")
    der = b"\x30\x81\x87\x02\x81\x81" + WEAK_PRIME.to_bytes(129) + b"\x02\x01\x02"
    Path("dh.pem").write_text(ssl.DER_cert_to_PEM_cert(der).replace("CERTIFICATE", "DH PARAMETERS"))
    context.load_dh_params("dh.pem")
    assert fetch(serve({"/": "x"}, tls=context).url(), quick()).body == b"x"


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_tls_1_0_is_used_only_by_the_sites_own_setting(serve, root):
    context = Certificate(HERE, root).server_context()
    context.set_ciphers("DEFAULT:@SECLEVEL=0")
    context.minimum_version = context.maximum_version = ssl.TLSVersion.TLSv1
    site = serve({"/": "x"}, tls=context)
    with pytest.raises(FetchError, match="verify_certificate = false"):
        fetch(site.url(), quick({"other.example": SourceSettings(verify_certificate=False)}))
    assert fetch(site.url(), quick({HERE: SourceSettings(verify_certificate=False)})).body == b"x"
