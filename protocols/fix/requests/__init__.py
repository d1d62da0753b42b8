"""What a standard login may ask besides entering orders: status, lists and market data."""
