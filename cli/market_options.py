"""Options of the commands that read market data."""

from datetime import date

import click

from ..gateway.errors import InputError
from ..markets.files.times import Clock


def _date(text: str) -> date:
    try:
        return Clock().date(text)
    except InputError as error:
        raise ValueError(str(error)) from None


date_option = click.option(
    "--date", "day", type=_date, metavar="YYYY-MM-DD", help="The day to take, of several in a file."
)
sizes_option = click.option(
    "--sizes",
    type=click.Choice(["lots", "shares"]),
    help="The unit of quotes' sizes.  [default: told by the header, date or values]",
)
