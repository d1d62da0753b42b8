import click
import pytest

from contramid.cli.main import main


def paths(command, path=()):
    yield path
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from paths(command.get_command(context, name), (*path, name))


async def test_every_command_has_help(cli):
    for path in paths(main):
        result = await cli(*path, "--help")
        assert (result.exit_code, result.output[:6]) == (0, "Usage:"), path


@pytest.mark.parametrize(("is_package", "folder"), [(False, "study"), (True, "study-report")])
def test_a_study_is_not_written_among_source(tmp_path, monkeypatch, is_package, folder):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study").mkdir()
    if is_package:
        (tmp_path / "study/__init__.py").touch()
    command = main.get_command(click.Context(main), "study")
    assert command.make_context("study", []).params["out"].name == folder
