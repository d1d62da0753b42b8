"""The matching core: commands in, events out, with no I/O, clock, float or protocol letter."""

if __name__ == "engine":  # imported from a checkout, by release 1's name
    __import__("contramid.old_names").old_names.adopt(__name__)
