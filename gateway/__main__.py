"""`python -m gateway`, which is how release 1 named the contramid command."""

from ..cli.main import main

main(prog_name="contramid")
