"""The JetStream stream: finding a place in it, and claiming the right to append."""

import json
from secrets import token_hex

from nats.aio.client import Client
from nats.js.errors import APIError

from ..config.schema import Config
from .messages import Message, decode, encode

EXPECTED = "Nats-Expected-Last-Sequence"
WINDOW = 8  # messages that a leader may have unconfirmed
MAX_DATA_BYTES = 128 << 10  # in one message, so that none holds a follower's event loop for long
ENVELOPE_BYTES = 1_024  # of max_payload, left for headers and a message's other fields
REQUEST_TIMEOUT_S = 1.0
WRONG_LAST_SEQUENCE = (10071, 10164)
NO_ROOM = (10002, 10023, 10077)  # in the account, on the server, and in the stream or on its disk
FULL = "the JetStream store is full"


class FullError(Exception):
    def __init__(self, description: str) -> None:
        super().__init__(
            f"{description}; lower journal.keep_days, or raise nats.max_bytes or the NATS limit"
        )


class JournalStream:
    def __init__(self, client: Client, config: Config) -> None:
        self.client = client
        self.name = config.nats.stream
        self.replicas = config.nats.replicas or min(len(config.journal.nats), 3)
        self.subject = f"{self.name}.journal"
        self.live_subject = f"{self.name}.live"  # where the server repeats what it has stored
        self.bucket = f"{self.name}-snapshots"
        self.bucket_stream = f"OBJ_{self.bucket}"
        self.bucket_bytes = config.nats.snapshots_max_bytes or config.nats.max_bytes
        self._js = client.jetstream(timeout=REQUEST_TIMEOUT_S)

    @property
    def max_data_bytes(self) -> int:
        return min(MAX_DATA_BYTES, self.client.max_payload - ENVELOPE_BYTES)

    async def bounds(self) -> tuple[int, int]:
        """The first and the last sequence number. A new stream has 0 for both."""
        info = await self._js.stream_info(self.name)
        if self.replicas > 1 and not (info.cluster and info.cluster.leader):
            raise APIError(description="the stream has no leader")  # so this may be old news
        return info.state.first_seq, info.state.last_seq

    async def get(self, sequence: int) -> Message:
        return decode((await self._js.get_msg(self.name, sequence)).data or b"")

    async def whole_data(self, first: int) -> bytes:
        """Of the message whose first piece has this number."""
        pieces = [await self.get(first)]
        while not pieces[-1].is_last:
            pieces.append(await self.get(first + len(pieces)))
        return b"".join(piece.data for piece in pieces)

    async def last(self) -> tuple[int, Message]:
        stored = await self._js.get_last_msg(self.name, self.subject)
        return stored.seq or 0, decode(stored.data or b"")

    async def find(self, key: tuple[str, int]) -> int | None:
        """Where to read from so as to miss nothing after a place. None if that is not kept."""
        low, high = await self.bounds()
        if high == 0 or (found := await self.get(low)).place.key() > key:
            return None
        while low < high:
            middle = (low + high + 1) // 2
            if (message := await self.get(middle)).place.key() <= key:
                low, found = middle, message
            else:
                high = middle - 1
        return low - found.piece

    async def find_opening(self, day: str) -> int:
        """The message that opens the day, or the first one kept."""
        return await self.find((day, 0)) or max(1, (await self.bounds())[0])

    async def claim(self, claim: Message, after: int) -> int | None:
        """Begin a term if `after` is still the last number. Returns the new last one, or None.

        The last leader may have a window of appends on their way, which expect the numbers from
        `after` on. A single message would give the second of them just what it expects. So the
        claim is a whole window, stored at once or not at all, and passes every such number.
        """
        batch, data = token_hex(8), encode(claim)
        for number in range(1, WINDOW + 1):
            headers = {"Nats-Batch-Id": batch, "Nats-Batch-Sequence": str(number)}
            if number == 1:
                headers[EXPECTED] = str(after)
            if number < WINDOW:
                await self.client.publish(self.subject, data, headers=headers)
        headers["Nats-Batch-Commit"] = "1"
        reply = await self.client.request(self.subject, data, REQUEST_TIMEOUT_S, headers=headers)
        answer = json.loads(reply.data)
        if "error" not in answer:
            return int(answer["seq"])
        code, description = answer["error"].get("err_code"), answer["error"]["description"]
        if code in NO_ROOM:
            raise FullError(description)
        if code not in WRONG_LAST_SEQUENCE:
            raise APIError(description=description)
        return None

    async def forget_before(self, day: str) -> None:
        """The roster in force is kept whatever its age, with all that follows it."""
        if sequence := await self.find((day, 0)):
            sequence = min(sequence, (await self.last())[1].roster or sequence)
            if sequence > 1:
                await self._js.purge_stream(self.name, seq=sequence)
