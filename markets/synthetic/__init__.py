"""A made-up market, for a venue that has no data to play."""
