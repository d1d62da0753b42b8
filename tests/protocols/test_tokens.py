from random import Random

import pytest

from contramid.protocols.tokens import UsedTokens


@pytest.mark.parametrize("seed", range(5))
def test_used_tokens_answer_as_a_dict_would_and_across_saves(seed):
    random, used, notes = Random(seed), UsedTokens(), {}
    stem = b""
    for step in range(4_000):
        if random.random() < 0.15:
            stem = bytes(random.choices(b"a1 ", k=random.randint(0, 5)))
        # "1" and "Q" share their low bits, and a blank ending moves the stem's end.
        token = stem + random.choice([b"", b" ", b"1", b"Q", b"2", b"a", b"1  "])
        assert used.note(token) == notes.get(token)
        if random.random() < 0.2:
            token = random.choice([token, stem + b"2", b"a" + token])
            notes[token] = random.choice([b"", b"%d" % step])
            used.add(token, notes[token])
        if random.random() < 0.01:
            used = UsedTokens(dict(used.save()))
