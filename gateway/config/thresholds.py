"""The `[surveillance]` table of the configuration."""

from typing import Annotated

from msgspec import Meta, Struct

Count = Annotated[int, Meta(ge=1, le=1 << 30)]
Seconds = Annotated[float, Meta(gt=0, le=86_400)]


class Thresholds(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    window_s: Seconds = 60.0
    coalesce_s: Seconds = 300.0
    contra_multiple: Annotated[float, Meta(ge=1, le=1e6)] = 2.0
    probe_shares: Count = 200
    probes: Annotated[int, Meta(ge=1, le=1_000)] = 20
    probes_per_fill: Count = 5
    pings: Annotated[int, Meta(ge=1, le=1_000)] = 10
    ping_life_s: Seconds = 1.0
    ping_shares_per_fill: Count = 5
    wash_trades: Count = 1
    ratio_orders: Count = 500
    orders_per_trade: Count = 100
