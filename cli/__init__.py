"""The contramid command."""
