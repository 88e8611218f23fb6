"""The errors of the HTTP library, in words that tell what to do."""

import aiohttp

from harvester.net import zones
from harvester.net.failures import FetchError

# The first class that fits gives the reason, and whether another try may go better.
_FAULTS: tuple[tuple[type[Exception], str, bool], ...] = (
    (aiohttp.ClientProxyConnectionError, "the proxy does not answer; check http_proxy and https_proxy", True),
    (
        aiohttp.ClientConnectorDNSError,
        "the host's name is not found; check the address and the network",
        True,
    ),
    (
        aiohttp.ClientSSLError,
        "no secure connection could be made; the site may need http://, "
        "or for old TLS verify_certificate = false in its [source] section",
        False,
    ),
    (aiohttp.ConnectionTimeoutError, "the host does not answer; check the address and the network", True),
    (aiohttp.ClientConnectorError, "the host takes no connection; check the address and the network", True),
    (aiohttp.ClientPayloadError, "the response is cut off or damaged", True),
    (aiohttp.ClientResponseError, "the answer is no valid HTTP", False),
    (ValueError, "the address is not valid", False),
    (Exception, "the connection broke", True),
)


def explained(url: str, error: Exception) -> FetchError:
    cause = error.os_error if isinstance(error, aiohttp.ClientConnectorError) else error
    if isinstance(cause, zones.ForbiddenAddressError):
        return FetchError(url, str(cause), refused=True)
    if isinstance(error, aiohttp.ClientConnectorCertificateError):
        fault = str(getattr(error.certificate_error, "verify_message", "it is not valid")).rstrip(".")
        advice = "if you trust the site, set verify_certificate = false in its [source] section"
        return FetchError(url, f"refused: its certificate fails ({fault}); {advice}", refused=True)
    if isinstance(error, aiohttp.ClientHttpProxyError):
        if error.status == 407:
            return FetchError(url, "the proxy wants a password (HTTP 407); give it in https_proxy")
        return FetchError(url, f"the proxy does not connect to it (HTTP {error.status})", transient=True)
    reason, transient = next(fault[1:] for fault in _FAULTS if isinstance(error, fault[0]))
    return FetchError(url, reason, transient=transient)
