import re

import click

from ...engine import causes
from ...gateway.errors import InputError
from ...members.clients.dialects import PROTOCOLS
from ...protocols.words.reasons import CODES, WORDS, code_text, family


@click.command("explain")
@click.argument("protocol", type=click.Choice([*PROTOCOLS, "fix"], case_sensitive=False))
@click.argument("code", required=False)
def command(protocol: str, code: str | None) -> None:
    """Say what a reject, cancel or break CODE means, or list them all.

    A reject code may have several causes. `contramid admin findings LOGIN` says which it was.
    """
    if code and re.fullmatch(r"0[xX][0-9a-fA-F]{1,4}", code):
        code = str(int(code, 16))
    rows = sorted(
        (kind != "rejected", kind, code_text(sent).rjust(2), WORDS[kind][reason], reason)
        for kind, table in CODES[family(protocol)].items()
        for reason, sent in table.items()
        if code in (None, code_text(sent))
    )
    if not rows:
        raise InputError(f"the venue never sends {code!r} on {protocol}; leave it out for a list")
    for _, kind, text, words, reason in rows:
        click.echo(f"{kind:<10}{text}  {words}")
        if code and kind == "rejected":
            for cause in causes.of_reason(reason):
                click.echo(f"{'':<14}- {cause.words}" + f" ({cause.field})" * bool(cause.field))
