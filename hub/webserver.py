"""Runs Daphne on a socket that `muster serve` holds, with TLS where there is a certificate."""

import os
import socket
import ssl
import sys
from typing import Any

from django.core.exceptions import ImproperlyConfigured


def certificate() -> tuple[str, str] | None:
    """The certificate's and the key's files, once they are known to work together."""
    if "MUSTER_TLS_CERT" not in os.environ:
        return None
    chain, key = os.environ["MUSTER_TLS_CERT"], os.environ["MUSTER_TLS_KEY"]
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(chain, key, password="")
    except ssl.SSLError:
        raise ImproperlyConfigured(
            f"{chain} and {key} are not a PEM certificate and its unencrypted key."
        ) from None
    except OSError as error:
        raise ImproperlyConfigured(f"Cannot read {chain} or {key}: {error.strerror}.") from None
    return chain, key


def main(descriptor: int) -> None:
    # Importing Daphne installs Twisted's reactor, which no other process wants.
    from daphne.server import Server
    from OpenSSL import SSL
    from twisted.internet import reactor
    from twisted.internet.ssl import DefaultOpenSSLContextFactory
    from twisted.protocols.tls import TLSMemoryBIOFactory

    from hub.asgi import application

    def listen() -> None:
        factory: Any = server.http_factory
        if files := certificate():
            context = DefaultOpenSSLContextFactory(files[1], files[0], SSL.TLS_METHOD)
            context.getContext().use_certificate_chain_file(files[0])
            factory = TLSMemoryBIOFactory(context, False, factory)
        reactor.adoptStreamPort(descriptor, socket.AF_INET, factory)

    # Daphne insists on an endpoint, and none of its own puts TLS on an inherited socket.
    server = Server(application, endpoints=["replaced"], ready_callable=listen, verbosity=0)
    server.endpoints = []
    server.run()


if __name__ == "__main__":
    main(int(sys.argv[1]))
