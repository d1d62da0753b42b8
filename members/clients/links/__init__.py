"""Connections that log in, keep their place in the venue's stream, and come back when cut."""
