"""The one error that a peer can cause."""


class ProtocolError(Exception):
    """The peer sent something that has no answer in its protocol, so the connection must end.

    The text names the cause, for the peer and the log. It has the peer's bytes only `quoted`.
    """


def quoted(data: bytes) -> str:
    """In quotes, with an escape for each byte that is not printable ASCII."""
    return repr(data).removeprefix("b")
