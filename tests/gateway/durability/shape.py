"""What kind of day a seed has. One that has everything on, at one size, finds the least."""

from dataclasses import dataclass

DEPTHS = (1, 1, 10, 60, 60, 300, 300, 2_000, 20_000)
STYLES = 4  # of each protocol's orders, beside the plain one
CENTRES = (105_000, 105_000, 105_000, 10_600, 1_999_000_000)


@dataclass(frozen=True)
class Shape:
    depth: int  # orders in a pile at one price
    styles: tuple[int, ...]  # which of its protocol's styles a member uses
    extreme_share: float  # of orders, whose size or price is at or past a limit
    centre: int  # of the prices

    @classmethod
    def draw(cls, rng, max_depth):
        return cls(
            depth=min(rng.choice(DEPTHS), max_depth),
            styles=tuple(rng.sample(range(STYLES), rng.randint(0, STYLES))),
            extreme_share=rng.choice([0, 0, 0.02, 0.2]),
            centre=rng.choice(CENTRES),
        )
