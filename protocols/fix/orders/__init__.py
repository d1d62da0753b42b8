"""The application layer: orders in, and reports out."""
