"""Captures, hex dumps and logs, read into messages."""
