"""One certification, in the test's own event loop."""

import socket

from contramid.gateway.config.addresses import Endpoint
from contramid.members.certification.checklist import Plan
from contramid.members.certification.program import running_ours
from contramid.members.certification.sitting import Sitting, lines_for


async def certify(protocol, client=running_ours, only=(), timeout_s=20.0, **settings):
    if protocol == "mold":
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            settings["mold_to"] = Endpoint(*probe.getsockname())
    plan = Plan(protocol, timeout_s=timeout_s, **settings)
    lines = lines_for(plan, only=only)
    async with Sitting(plan, lines) as sitting, client(sitting):
        await sitting.run()
    return lines
