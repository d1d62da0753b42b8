"""What may not change during a day, since its orders and streams would get another meaning."""

from ..config.checks import MAX_SYMBOLS
from ..config.settings import LoginSettings, Settings
from ..errors import ConfigError
from ..venue.member import Member
from ..venue.venue import Venue

_Fixed = tuple[str, object, object]  # a key, what it is today, and what it would become


def check_change(venue: Venue, settings: Settings) -> None:
    if venue.settings is None:
        return
    fixed: list[_Fixed] = [("market.rulebook", venue.settings.rulebook, settings.rulebook)]
    for symbol in settings.symbols:
        if listing := venue.day.listings.get(symbol.symbol):
            key = f"market.symbols: the tick and round lot of {symbol.symbol}"
            fixed.append((key, (listing.tick, listing.round_lot), (symbol.tick, symbol.round_lot)))
            key = f"market.symbols: the allocation of {symbol.symbol}"
            fixed.append((key, listing.allocation, symbol.allocation))
            key = f"market.symbols: the luld_tier of {symbol.symbol}"
            fixed.append((key, listing.luld_tier or "none", symbol.luld_tier or "none"))
    _refuse_any(fixed, venue.date, "use another data folder")
    if len({*venue.day.listings, *(each.symbol for each in settings.symbols)}) > MAX_SYMBOLS:
        raise ConfigError(
            f"market.symbols: a day can list {MAX_SYMBOLS:,} at most, and those that were taken "
            "out count until it ends; add these tomorrow"
        )

    any_case = {name.upper(): member for name, member in venue.members.items()}
    present = {login.name for login in venue.settings.logins}
    for login in settings.logins:
        if member := venue.members.get(login.name) or any_case.get(login.name.upper()):
            is_unused = login.name in present and _is_unused(member)
            identity = _identity(member.settings, login, is_unused)
            _refuse_any(identity, venue.date, "add a login of another name")


def _identity(was: LoginSettings, login: LoginSettings, is_unused: bool) -> list[_Fixed]:
    """Whoever has the name has the day's orders and reports, so it must be the same member."""
    fixed: list[_Fixed] = [
        ("name", was.name, login.name),
        ("protocol", was.protocol, login.protocol),
        ("drop_copy", was.drop_copy, login.drop_copy),
        ("dialect", was.dialect, login.dialect),
    ]
    if not is_unused:
        fixed.append(("firm", was.firm, login.firm))
        if was.drop_copy and not {*was.firms} <= {login.firm, *login.firms}:
            fixed.append(("firms", list(was.firms), list(login.firms)))
    return [(f"login {was.name}: {key}", before, after) for key, before, after in fixed]


def _is_unused(member: Member) -> bool:
    """It was told nothing but, on Soup, that the day began."""
    return member.stream.count <= (0 if member.settings.protocol.startswith("fix") else 1)


def _refuse_any(fixed: list[_Fixed], date: str, otherwise: str) -> None:
    for key, before, after in fixed:
        if before != after:
            raise ConfigError(
                f"{key} cannot change from {before} to {after} during the day {date}; "
                f"change it back until tomorrow, or {otherwise}"
            )
