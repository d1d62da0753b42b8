"""Reading QuickFIX's acceptance conversations for FIX 4.2."""

import re

from contramid.engine.terms import SECOND_NS
from tests.support.fix import pairs, timestamp

COUNT = 58
UNCOMPARED = {9, 10, 52, 58, 60, 122}  # each must still be there


def transcripts(samples):
    paths = sorted((samples / "fix-acceptance" / "fix42").glob("*.def"))
    assert len(paths) == COUNT
    return paths


def steps_of(path):
    """Each step's action, connection and text."""
    print(path.name)
    steps = []
    for line in path.read_text("latin-1").split("\n"):
        if step := re.fullmatch(r"([iIeE])(?:(\d),)?(.*)", line.strip("\r ")):
            steps.append(step.groups())
        else:
            assert not line.strip() or line.startswith("#")
    assert steps
    return steps


def completed(text, now_ns):
    """A step's bytes, with the times and any missing length and checksum filled in."""

    def time(match):
        return timestamp(now_ns + int(match[1] or 0) * SECOND_NS)

    text = re.sub(r"<TIME([+-]\d+)?>", time, text)
    if text.startswith("8="):
        begin, _, rest = text.partition("\x01")
        if not rest.startswith("9="):
            length = len(re.sub("(?<=\x01)10=.*", "", rest))
            text = f"{begin}\x019={length}\x01{rest}"
        if "\x0110=" not in text:
            text += f"10={sum(text.encode()) % 256:03}\x01"
    return text.encode()


def assert_as_written(message, text):
    expected = {9: "", 10: ""} | dict(pairs(text.replace("\x01", "|")))
    assert _blanked(message) == _blanked(expected), (message, expected)


def _blanked(fields):
    return {tag: "" if tag in UNCOMPARED else value for tag, value in fields.items()}
