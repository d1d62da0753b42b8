"""What each login's client did wrong. It is told beside the wire, and changes no byte on it."""
