"""The last lines of a test run: which build it tested, what it skipped, and how to add that."""

import re
from collections import Counter

from contramid.gateway.build import is_compiled

# The first pattern that a skip's reason holds gives what is missing, and the remedy.
REMEDIES = [
    ("CONTRAMID_SAMPLES", "third-party samples", "see CONTRIBUTING.md#samples"),
    ("quickfix", "QuickFIX", "make quickfix"),
    (r"\bnats\b", "NATS", "make test-tools"),
    ("playwright", "Playwright", "make test-tools"),
    ("schemathesis", "schemathesis", "make test-tools"),
    ("mypy", "mypy", "make lint"),
    ("compose", "Docker Compose", "make test-tools, with micromamba on the PATH"),
    ("chromium", "Chromium", "apt-get install chromium"),
    ("promtool|prometheus", "Prometheus", "apt-get install prometheus"),
    ("tshark", "Wireshark", "apt-get install tshark"),
    ("netcat", "netcat", "apt-get install netcat-openbsd"),
]


def advice(reason):
    for pattern, missing, remedy in REMEDIES:
        if re.search(pattern, reason, re.IGNORECASE):
            return f"for want of {missing}: {remedy}"
    return f"({reason.removeprefix('Skipped: ')})"


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section(f"the {'compiled' if is_compiled() else 'interpreted'} build")
    skipped = terminalreporter.stats.get("skipped", [])
    for words, count in Counter(advice(report.longrepr[2]) for report in skipped).most_common():
        terminalreporter.line(f"{count:4} skipped {words}")
