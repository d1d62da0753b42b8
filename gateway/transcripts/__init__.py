"""Each login's messages in both directions: kept as they were on the wire, decoded when read."""
