"""The session layer: logons, sequence numbers, gaps and resends."""
