"""One HTTP request, over a connection that `network` has checked and will cut off."""

import base64
import http.client
import ssl
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from urllib.parse import unquote, urlsplit

from notifications import network
from notifications.errors import Undelivered


def basic_authorization(user: str, password: str) -> str:
    return f"Basic {base64.b64encode(f'{user}:{password}'.encode()).decode()}"


@contextmanager
def request(
    method: str, address: str, headers: Mapping[str, str], body: bytes | None, *, secret: bool = False
) -> Iterator[http.client.HTTPResponse]:
    """It follows no redirect. What is `secret` goes in the clear only on a private network."""
    url = urlsplit(address)
    host, secure = url.hostname or "", url.scheme == "https"
    port = url.port or (443 if secure else 80)
    headers = {**headers, "Host": url.netloc.rpartition("@")[2]}
    if url.username:
        headers["Authorization"] = basic_authorization(unquote(url.username), unquote(url.password or ""))
    client = http.client.HTTPConnection(host, port)
    with network.connection(host, port, private_only=secret and not secure) as sock:
        try:
            client.sock = network.tls_context().wrap_socket(sock, server_hostname=host) if secure else sock
            client.request(method, (url.path or "/") + (f"?{url.query}" if url.query else ""), body, headers)
            with client.getresponse() as response:
                yield response
        except ssl.SSLCertVerificationError:
            raise Undelivered("its TLS certificate is not trusted", permanent=True) from None
        except http.client.HTTPException:
            raise Undelivered("it did not answer in HTTP") from None
        finally:
            client.close()
