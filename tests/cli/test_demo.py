from contramid.cli.demo.examples import EXAMPLES, play


async def transcript(example, folder):
    lines = []
    await play(example, folder, lines.append)
    return [" ".join(line.split()) for line in lines]


async def test_in_the_first_example_only_the_operator_sees_the_step_aside(tmp_path):
    lines = await transcript(EXAMPLES[0], tmp_path)
    start = lines.index("B sends: sell 200 XYZ 10.40")
    assert lines[start + 1 : start + 7] == [
        "A, on OUCH -",
        "B, on RASH accepted 200",
        "C, on FIX -",
        "the ITCH feed Add Order: 200 to sell at 10.40",
        "the operator A's CMO stepped aside at 10.50",
        "A's cmo buy of 100 rests at 10.20",
    ]
    assert "A, on OUCH executed 100 at 10.20, liquidity flag k" in lines
    assert "the ITCH feed Trade: 100 at 10.20" in lines


async def test_in_the_second_the_cmo_takes_at_the_far_side(tmp_path):
    lines = await transcript(EXAMPLES[1], tmp_path)
    assert any(line.startswith("A, on OUCH executed 100 at 10.00") for line in lines)
    assert lines[-2] == "B's hidden sell of 100 rests at 10.00"
