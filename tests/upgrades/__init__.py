"""Days that the real release 1 wrote, opened by today's code."""
