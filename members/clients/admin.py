"""A client of the admin API, for the commands that act on a running venue."""

import re
import ssl
from hashlib import sha256
from pathlib import Path
from typing import Any

import aiohttp
import msgspec

from ...gateway.config.addresses import local_address, tls_of
from ...gateway.config.load import load_config
from ...gateway.errors import ConfigError, UserError
from ...gateway.text_files import read_text

TIMEOUT_S = 60.0
_CERTIFICATE = r"(?s)-----BEGIN CERTIFICATE-----.*?-----END CERTIFICATE-----"


class AdminError(UserError):
    """The venue could not be reached, or refused the request."""


class AdminClient:
    """`async with AdminClient.find(...) as admin: await admin.get("/api/symbols")`."""

    def __init__(self, url: str, token: str, pin: aiohttp.Fingerprint | None = None) -> None:
        if not re.fullmatch(r"[!-~]+", token):
            raise AdminError("the admin token must be printable ASCII with no spaces")
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        self._token = token
        self._pin = pin

    @classmethod
    def find(cls, config_path: Path | None, url: str | None, token: str | None) -> "AdminClient":
        """What is not given comes from the configuration, which is the demo's by default."""
        if url and token:
            return cls(url, token)
        config = load_config(config_path)
        token = token or config.admin.token
        if token is None:
            raise ConfigError(f"{config_path} has no admin.token; give --token")
        if url:
            return cls(url, token)
        address = local_address(config, "admin", "give --url")
        if tls := tls_of(config, "admin"):
            return cls(f"https://{address}", token, _pin(Path(tls.certificate)))
        return cls(f"http://{address}", token)

    async def __aenter__(self) -> "AdminClient":
        self._http = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(ssl=self._pin or True),
            headers={"Authorization": f"Bearer {self._token}"},
            timeout=aiohttp.ClientTimeout(total=TIMEOUT_S),
        )
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._http.close()

    async def get(self, path: str) -> Any:
        return await self.request("GET", path)

    async def post(self, path: str, body: object = None) -> Any:
        return await self.request("POST", path, body)

    async def request(self, method: str, path: str, body: object = None) -> Any:
        """The answer's JSON, or its text if it is not JSON."""
        data = None if body is None else aiohttp.JsonPayload(body, dumps=_json)
        try:
            async with self._http.request(
                method, self.url + path, data=data, allow_redirects=False
            ) as response:
                text = await response.text(errors="replace")
            is_json = response.content_type == "application/json"
            answer = msgspec.json.decode(text) if is_json else text
        except (aiohttp.ClientError, TimeoutError, msgspec.DecodeError) as error:
            raise AdminError(self._explain(error)) from None
        if response.status == 401:
            raise AdminError(f"{self.url} refused the token; give its --config, or --token")
        if response.status >= 300:
            cause = answer.get("error") if isinstance(answer, dict) else text.strip()[:200]
            raise AdminError(f"{self.url} answered {response.status}: {cause}")
        return answer

    def _explain(self, error: Exception) -> str:
        if isinstance(error, aiohttp.InvalidURL | aiohttp.NonHttpUrlClientError):
            return f"{self.url} is not an address; write it like http://127.0.0.1:15080"
        if isinstance(error, aiohttp.ServerFingerprintMismatch):
            return f"{self.url} shows another certificate than the configuration's"
        if isinstance(error, aiohttp.ClientSSLError):
            return f"TLS with {self.url} failed ({error}); SSL_CERT_FILE names a CA to trust"
        if isinstance(error, aiohttp.ClientConnectorError):
            return (
                f"no venue answers at {self.url}; start one with `contramid serve`, "
                "or say where it is with --config or --url"
            )
        if isinstance(error, TimeoutError):
            return f"{self.url} did not answer within {TIMEOUT_S:.0f} s"
        return f"{self.url} did not answer as an admin port does ({type(error).__name__})"


def _json(body: object) -> str:
    return msgspec.json.encode(body).decode()


def _pin(certificate: Path) -> aiohttp.Fingerprint:
    """Trust the venue's own certificate alone. Its names need not include the bound address."""
    leaf = re.search(_CERTIFICATE, read_text(certificate))
    if leaf is None:
        raise ConfigError(f"tls.certificate: {certificate} holds no PEM certificate")
    return aiohttp.Fingerprint(sha256(ssl.PEM_cert_to_DER_cert(leaf[0])).digest())
