"""Reading a stored journal: verifying it, dumping it, and telling one order's story."""
