"""The entry point. A subcommand's module is imported only when it is asked for."""

from importlib import import_module
from pkgutil import iter_modules

import click

from ..gateway.errors import UserError
from ..gateway.text_files import printable
from . import commands


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except UserError as error:
            lines = map(printable, str(error).split("\n"))
            raise click.ClickException("\n".join(lines)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="contramid")
def main() -> None:
    """A US-equities venue with OUCH, RASH, FIX, ITCH and Contra Midpoint Only orders."""
