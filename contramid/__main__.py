"""`python -m contramid` is the contramid command."""

from .cli.main import main

main(prog_name="contramid")
