"""Extreme flow through the imbalance messages and the Closing Cross, on a venue in memory."""

import json
import subprocess
import sys

import pytest

from contramid.engine.editions import CURRENT, FIRST
from contramid.gateway.streams import Cursor
from tests.extremes import play
from tests.extremes.day import closing_day
from tests.fuzz.market import check_output, check_snapshot
from tests.upgrades.release_1 import find_release_1

MESSAGES = 4_000


def test_all_that_goes_out_can_be_read_and_the_state_restores():
    venue, _ = play.play(closing_day(4, MESSAGES, CURRENT), "contramid.")
    letters = {message[:1] for message in Cursor(venue.publisher.feed_stream, 1).messages()}
    assert letters >= {b"A", b"E", b"P", b"I"}
    check_output(venue)
    check_snapshot(venue)


@pytest.mark.parametrize("seed", [5, 6])
def test_under_its_edition_every_answer_is_that_of_release_1(seed, pytestconfig, tmp_path_factory):
    release, day = (
        find_release_1(pytestconfig, tmp_path_factory),
        closing_day(seed, MESSAGES, FIRST),
    )
    command = [sys.executable, "-P", play.__file__]
    told = subprocess.run(command, input=day, env=release.env, capture_output=True)
    assert told.returncode == 0, told.stderr.decode()
    assert play.play(day, "contramid.")[1] == json.loads(told.stdout)
