"""TLS as browsers have it: the same ciphers, and a missing intermediate certificate is fetched."""

import asyncio
import re
import ssl
import warnings
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import aiohttp

if TYPE_CHECKING:
    from cryptography import x509

_CIPHERS = "@SECLEVEL=2:ECDHE+AESGCM:ECDHE+CHACHA20:ECDHE+AES:DHE+AES:kRSA+AES:!aNULL:!aDSS:!PSK:!AESCCM"
_LEGACY_SERVER_CONNECT = 0x4
_CA_ISSUERS = "1.3.6.1.5.5.7.48.2"
_UNKNOWN_ISSUER = (2, 20, 21)


class Remedies(NamedTuple):
    """What a host has turned out to need. None of it makes anything trusted."""

    intermediates: tuple[bytes, ...] = ()
    avoids_dhe: bool = False
    """Browsers offer no DHE, so a server's weak DH key goes unnoticed by its owner."""


class CertificateProbe(aiohttp.Fingerprint):
    """Takes a server's certificate unverified, and breaks off before any request is sent."""

    def __init__(self) -> None:
        super().__init__(bytes(32))
        self.certificate = b""

    def check(self, transport: asyncio.Transport) -> None:
        self.certificate = transport.get_extra_info("ssl_object").getpeercert(binary_form=True)
        super().check(transport)


@lru_cache(maxsize=32)
def verifying_context(remedies: Remedies) -> ssl.SSLContext:
    context = ssl.create_default_context()
    # With a partial chain an intermediate would count as a root. Strict rules refuse in-house roots.
    context.verify_flags &= ~(ssl.VERIFY_X509_PARTIAL_CHAIN | ssl.VERIFY_X509_STRICT)
    context.options |= _LEGACY_SERVER_CONNECT
    context.set_ciphers(_CIPHERS + (":!DHE" if remedies.avoids_dhe else ""))
    for certificate in remedies.intermediates:
        context.load_verify_locations(cadata=certificate)
    return context


@lru_cache(maxsize=1)
def lenient_context() -> ssl.SSLContext:
    """For a site with `verify_certificate = false`: any certificate, TLS 1.0 and weak keys."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    context.options |= _LEGACY_SERVER_CONNECT
    context.set_ciphers("DEFAULT:@SECLEVEL=0")
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        context.minimum_version = ssl.TLSVersion.TLSv1
    return context


def lacks_issuer(error: aiohttp.ClientSSLError) -> bool:
    return getattr(getattr(error, "certificate_error", None), "verify_code", None) in _UNKNOWN_ISSUER


def issuer_addresses(certificate: bytes) -> list[str]:
    """Where a certificate says that its issuer's can be had (RFC 5280, 4.2.2.1)."""
    from cryptography import x509

    try:
        extensions = x509.load_der_x509_certificate(certificate).extensions
        access = extensions.get_extension_for_class(x509.AuthorityInformationAccess).value
    except (ValueError, x509.ExtensionNotFound, x509.DuplicateExtension, x509.UnsupportedGeneralNameType):
        return []
    issuers = (one for one in access if one.access_method.dotted_string == _CA_ISSUERS)
    return [place for one in issuers if isinstance(place := one.access_location.value, str)]


def intermediates_in(data: bytes) -> tuple[bytes, ...]:
    """From DER, PEM or PKCS #7. A self-signed certificate is left out, since OpenSSL would trust it."""
    from cryptography import x509
    from cryptography.hazmat.primitives.serialization import Encoding, pkcs7

    readers = (
        lambda data: [x509.load_der_x509_certificate(data)],
        x509.load_pem_x509_certificates,
        pkcs7.load_der_pkcs7_certificates,
        pkcs7.load_pem_pkcs7_certificates,
    )
    for read in readers:
        with suppress(ValueError, TypeError, x509.InvalidVersion), warnings.catch_warnings(action="ignore"):
            found = (one for one in read(data) if _letters(one.subject) != _letters(one.issuer))
            return tuple(one.public_bytes(Encoding.DER) for one in found)
    return ()


def _letters(name: "x509.Name") -> list[str]:
    """OpenSSL compares names without regard to case, spacing or string type, so this must be no stricter."""
    return sorted(re.sub("[^A-Za-z0-9]", "", "".join(str(part.value) for part in name)).lower())
