"""As a program, it prints docs/protocols/fix-fields.md."""

import sys
import textwrap

from .table import ON_ORDERS, OrderField, Treatment

_OPENING = """\
# FIX order fields

These are all the fields that FIX 4.2 and FIX 4.4 allow on D, F and G, and what the [standard dialect](fix-standard.md) does with each.
A field of either version is taken in both. The page is printed by `python -m contramid.protocols.fix.standard.page`, from the table
that the venue itself goes by.
"""  # noqa: E501


def page() -> str:
    parts = [_OPENING, "## Honoured\n", _table(Treatment.HONOURED, "How")]
    parts += [
        "## Harmless with ordinary values\n",
        "Any other value gets a reject that names the tag. A star stands for any ending.\n",
        _table(Treatment.ORDINARY, "Values"),
    ]
    parts += ["## Harmless\n", *_lists(Treatment.HARMLESS)]
    parts += ["## Rejected\n", "The reject names the tag.\n", *_lists(Treatment.REFUSED)]
    return "\n".join(parts)


def _fields(treatment: Treatment) -> list[OrderField]:
    return [field for field in ON_ORDERS.values() if field.treatment is treatment]


def _table(treatment: Treatment, heading: str) -> str:
    form = "`{}`" if treatment is Treatment.ORDINARY else "{}"
    rows = [f"| {f.tag} | {f.name} | {form.format(f.note)} |\n" for f in _fields(treatment)]
    return f"| Tag | Field | {heading} |\n|---|---|---|\n{''.join(rows)}"


def _lists(treatment: Treatment) -> list[str]:
    by_reason: dict[str, list[str]] = {}
    for field in _fields(treatment):
        by_reason.setdefault(field.why, []).append(f"{field.name} ({field.tag})")
    texts = [f"**{why}** {', '.join(names)}." for why, names in by_reason.items()]
    return [textwrap.fill(text, 140) + "\n" for text in texts]


if __name__ == "__main__":
    sys.stdout.write(page())
