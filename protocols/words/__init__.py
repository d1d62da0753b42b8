"""Messages and codes, explained in words."""
