"""Well-formed messages with extreme values, sent to a real venue."""
