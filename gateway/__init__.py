"""The running venue: its configuration, sockets, files and clock."""

if __name__ == "gateway":  # imported from a checkout, by release 1's name
    __import__("contramid.old_names").old_names.adopt(__name__)
