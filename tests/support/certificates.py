"""Chains of certificates for 127.0.0.1."""

import ssl
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding


class Certificate:
    """Self-signed without an `issuer`. A server's is named by its address, an authority's by a word."""

    def __init__(self, name, issuer=None, issuer_url=None, issuer_name=None, is_rsa=False):
        self.key = (
            rsa.generate_private_key(65537, 2048) if is_rsa else ec.generate_private_key(ec.SECP256R1())
        )
        self.name = name
        issuer, now = issuer or self, datetime.now(UTC)
        names = (x509.Name.from_rfc4514_string(f"CN={one}") for one in (issuer_name or issuer.name, name))
        span = now - timedelta(days=1), now + timedelta(days=1)
        builder = x509.CertificateBuilder(*names, self.key.public_key(), x509.random_serial_number(), *span)
        if name[0].isdecimal():
            builder = builder.add_extension(
                x509.SubjectAlternativeName([x509.IPAddress(ip_address(name))]), False
            )
        else:
            builder = builder.add_extension(x509.BasicConstraints(True, None), True)
        if issuer_url:
            where = x509.UniformResourceIdentifier(issuer_url)
            access = x509.AccessDescription(x509.AuthorityInformationAccessOID.CA_ISSUERS, where)
            builder = builder.add_extension(x509.AuthorityInformationAccess([access]), False)
        self.signed = builder.sign(issuer.key, hashes.SHA256())
        self.der, self.pem = (self.signed.public_bytes(form) for form in (Encoding.DER, Encoding.PEM))

    def server_context(self):
        plain = serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        Path("server.pem").write_bytes(self.pem + self.key.private_bytes(Encoding.PEM, *plain))
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain("server.pem")
        return context
