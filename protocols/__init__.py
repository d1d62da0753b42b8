"""Wire formats, connection state machines, and their mapping to commands and from events."""

if __name__ == "protocols":  # imported from a checkout, by release 1's name
    __import__("contramid.old_names").old_names.adopt(__name__)
