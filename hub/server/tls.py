import os
import ssl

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
