"""A view of a client's connection."""


class Watcher:
    """Override what you want to see. No method may block."""

    def connected(self, address: str) -> None:
        """The venue accepted the login."""

    def disconnected(self, words: str) -> None:
        """The connection ended, and the client will try for another."""

    def sent(self, message: bytes) -> None:
        """A request went out. Logins and heartbeats are left out."""
