"""Standard FIX: its messages and fields, and what the venue does with each field of an order."""
