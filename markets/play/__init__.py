"""Playing an order-level file into a running venue."""
