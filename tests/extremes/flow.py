"""A member's flow. Drawing a message is slow, so each is kept as a template and named afresh."""

from typing import NamedTuple

TEMPLATES = 512
FRESH_SHARE = 16  # one template is drawn for every so many messages
LOOK_BACK = [1, 1, 1, 2, 2, 3, 5, 8, 30, 200]  # how many names ago the order to change was entered


class Template(NamedTuple):
    """`head`, the name of an earlier order if `refers`, a new name if `names`, and `tail`."""

    head: bytes
    refers: bool
    names: bool
    tail: bytes


class Flow:
    """A protocol says how to draw a template, and how a name is written."""

    def __init__(self, shape):
        self.shape = shape
        self.rng = shape.rng
        self.named = max(LOOK_BACK)
        self._templates = []

    def draw(self):
        raise NotImplementedError

    def name(self, number):
        raise NotImplementedError

    def old_name(self, number):
        return self.name(number)

    def marker(self):
        """A message that is always answered, and bytes that only its answer has."""
        raise NotImplementedError

    def messages(self, count):
        fresh = count // FRESH_SHARE + 1 if len(self._templates) == TEMPLATES else count
        self._templates += [self.draw() for _ in range(min(fresh, TEMPLATES))]
        del self._templates[:-TEMPLATES]
        chosen = self.rng.choices(self._templates, k=count), self.rng.choices(LOOK_BACK, k=count)
        messages = []
        for (head, refers, names, tail), back in zip(*chosen, strict=True):
            old = self.old_name(self.named + 1 - back) if refers else b""
            self.named += names
            messages.append(head + old + (self.name(self.named) if names else b"") + tail)
        return messages
