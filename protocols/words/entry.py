"""One decoded message, and how it is printed."""

from dataclasses import dataclass, field

HIDDEN = "(hidden)"  # in place of a password


@dataclass
class Entry:
    """A row is a field's name, value and meaning. A fault is something that could not be read."""

    title: str
    rows: list[tuple[str, str, str]] = field(default_factory=list)
    place: str = ""
    is_fault: bool = False

    def at(self, place: str) -> "Entry":
        self.place = "  ".join(filter(None, [place, self.place]))
        return self

    def __str__(self) -> str:
        rows = [(name, printable(value), printable(meaning)) for name, value, meaning in self.rows]
        names = max((len(name) for name, _, _ in rows), default=0)
        values = max((len(value) for _, value, meaning in rows if meaning), default=0)
        lines = [
            f"  {name:<{names}}  {value:<{values}}  {meaning}" for name, value, meaning in rows
        ]
        title = printable(f"{self.place}  {self.title}".strip())
        return "\n".join(line.rstrip() for line in [title, *lines])


def fault(words: str) -> Entry:
    return Entry(f"cannot decode: {words}", is_fault=True)


def printable(text: str) -> str:
    """So that what came over the wire cannot steer the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
