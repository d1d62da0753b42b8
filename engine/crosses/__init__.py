"""Crosses: orders that wait off the book, and then trade together at one price."""
