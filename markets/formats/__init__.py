"""One module a vendor. Each has a list FORMATS, and is found by being in this folder."""
