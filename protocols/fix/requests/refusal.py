"""Why a request that could be read is not served."""

from ..rejects import clipped


class RefusalError(Exception):
    """`code` is for the reason field of the request's own kind of answer. It may be empty."""

    def __init__(self, code: bytes, words: str) -> None:
        super().__init__(words)
        self.code = code
        self.words = words.encode()

    def fields(self, tag: int) -> bytes:
        """The code under that tag, and the words."""
        code = b"%d=%b\x01" % (tag, self.code) if self.code else b""
        return b"%b58=%b\x01" % (code, clipped(self.words))
