"""What a client raises."""

from ...gateway.errors import UserError


class ClientError(UserError):
    """The client cannot log in, or cannot go on."""


class InexpressibleError(ClientError):
    """The protocol has no way to say what was asked. Nothing was sent."""
