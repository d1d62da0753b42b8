"""TLS for the listeners that the configuration names."""

import ssl

from ..config.addresses import tls_of
from ..config.schema import Config
from ..errors import ConfigError


def tls_context(config: Config, listener: str) -> ssl.SSLContext | None:
    tls = tls_of(config, listener)
    if tls is None:
        return None
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(tls.certificate, tls.key, password="")  # so that it never prompts
    except OSError as error:
        raise ConfigError(
            f"tls: cannot load {tls.certificate} and {tls.key} ({error}); "
            "give a PEM certificate and its unencrypted key"
        ) from None
    return context
