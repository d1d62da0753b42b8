"""Every key of the configuration file."""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from ...engine.terms import MAX_SHARES, Allocation
from .settings import Answers, LoginSettings
from .thresholds import Seconds, Thresholds

Count = Annotated[int, Meta(ge=1, le=1 << 40)]
Address = str | int | None  # "host:port", or a port on loopback


class Table(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class Symbol(Table, frozen=True):
    symbol: str
    tick: str | float = "0.01"
    round_lot: Annotated[int, Meta(ge=1, le=MAX_SHARES)] = 100
    answers: Answers | None = None
    allocation: Allocation = Allocation.PRICE_TIME
    luld_tier: Literal[1, 2] | None = None


class Hours(Table, frozen=True):
    """Of the exchange schedule: PSX's, as times of day in New York."""

    system_open: str = "08:00"
    market_open: str = "09:30"
    market_close: str = "16:00"
    system_close: str = "17:00"


class Market(Table, frozen=True):
    symbols: tuple[str | Symbol, ...]
    rulebook: Literal["psx", "nasdaq"] = "psx"
    schedule: Literal["manual", "exchange", "always-open"] = "manual"
    hours: Hours = Hours()
    comp_id: str = "NQPX"
    peg_wait_s: Seconds = 1.0
    melo_holding_s: Seconds = 0.01
    displayed_ioc: Literal["displayed", "non-displayed"] = "displayed"
    answer_delay_s: Annotated[float, Meta(ge=0, le=1)] = 0.0


class Fees(Table, frozen=True):
    """Rates by liquidity flag, which `fees.py` reads."""

    per_share: dict[str, object] | None = None
    sub_dollar_percent: dict[str, object] | None = None


class Journal(Table, frozen=True):
    durability: Literal["fsync", "os"] = "fsync"
    snapshot_commands: Count = 400_000
    keep_days: Annotated[int, Meta(ge=0)] | None = None
    nats: tuple[str, ...] = ()  # servers; with any, the journal is kept in JetStream


class Nats(Table, frozen=True):
    stream: str = "contramid"
    replicas: Annotated[int, Meta(ge=1, le=5)] | None = None  # the servers listed, up to three
    lease_s: Annotated[float, Meta(ge=0.5, le=600)] = 2.0
    busy_s: Annotated[float, Meta(ge=0, le=3_600)] = 120.0  # how long work may outlast the lease
    max_bytes: Annotated[int, Meta(ge=1 << 16, le=1 << 60)] | None = None  # of the stream
    snapshots_max_bytes: Annotated[int, Meta(ge=1 << 16, le=1 << 60)] | None = None  # or max_bytes
    may_lead: bool = True
    user: str | None = None
    password: str | None = None
    password_env: str | None = None
    password_file: str | None = None
    token: str | None = None
    token_env: str | None = None
    token_file: str | None = None
    credentials_file: str | None = None
    tls_ca: str | None = None
    tls_certificate: str | None = None
    tls_key: str | None = None

    def __repr__(self) -> str:
        return f"Nats({self.stream!r})"  # without the secrets


class Listen(Table, frozen=True):
    ouch: Address = None
    rash: Address = None
    fix: Address = None
    quickfix: Address = None
    feed: Address = None
    tape: Address = None
    glimpse: Address = None
    mold: Address = None  # UDP, for re-requests
    admin: Address = None


class Mold(Table, frozen=True):
    destination: Address = None  # of the live packets: an IPv4 host or multicast group, and a port
    interface: str | None = None  # the local address that multicast leaves from
    ttl: Annotated[int, Meta(ge=0, le=255)] = 1  # of multicast
    requests_per_s: Count = 500  # from one address


class Admin(Table, frozen=True):
    token: str | None = None
    token_env: str | None = None
    token_file: str | None = None
    metrics_need_token: bool = False


class Tls(Table, frozen=True):
    certificate: str
    key: str
    listeners: tuple[str, ...] | None = None  # all that can, if left out


class Limits(Table, frozen=True):
    connections: Count = 2_000
    connections_per_feed_login: Count = 64
    login_timeout_s: Seconds = 30.0
    idle_timeout_s: Seconds = 30.0
    stall_timeout_s: Seconds = 10.0
    failed_logins_per_minute: Count = 20
    open_orders: Count = 1_000_000
    soup_packet_bytes: Annotated[int, Meta(ge=256, le=8_192)] = 1_024
    fix_message_bytes: Count = 8_192
    fix_holding_messages: Count = 2_000  # above what our own client resends after a Logon
    admin_body_bytes: Count = 4 << 20
    flood_bytes: Count = 2 << 20  # of journal, beyond what a login's rate allows
    login_bytes_per_day: Count | None = None
    transcript_bytes: Annotated[int, Meta(ge=0, le=1 << 26)] = 2 << 20  # for each login


class Tuning(Table, frozen=True):
    spin_s: Annotated[float, Meta(ge=0, le=1)] = 0.0  # of polling after an input, before sleeping


class Login(LoginSettings, frozen=True, kw_only=True, forbid_unknown_fields=True):
    password: str | None = None
    password_env: str | None = None
    password_file: str | None = None
    allow_from: tuple[str, ...] = ()
    acceptor: Literal["asyncio", "quickfix"] = "asyncio"
    strict: bool = False
    reset_on_logon: bool = False
    reset_at_one: bool = False

    def __repr__(self) -> str:
        return f"Login({self.name!r})"  # without the password


class DemoSymbol(Table, frozen=True):
    symbol: str
    price: str | float | None = None
    spread: str | float | None = None
    volatility: Annotated[float, Meta(ge=0, le=100)] | None = None  # a year's, so 0.3 is 30%
    rate: Annotated[float, Meta(ge=0.001, le=1_000)] | None = None  # steps a second


class Demo(Table, frozen=True):
    """The synthetic market."""

    symbols: tuple[str | DemoSymbol, ...] = ()
    seed: int = 1
    allow_credentials: bool = False  # the demo's password and token, beyond loopback


class Config(Table, frozen=True):
    market: Market
    fees: Fees = Fees()
    journal: Journal = Journal()
    nats: Nats = Nats()
    listen: Listen = Listen()
    mold: Mold = Mold()
    admin: Admin = Admin()
    tls: Tls | None = None
    limits: Limits = Limits()
    surveillance: Thresholds = Thresholds()
    demo: Demo = Demo()
    logins: tuple[Login, ...] = field(name="login", default=())
    tuning: Tuning = Tuning()
