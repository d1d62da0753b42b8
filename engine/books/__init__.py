"""What the core holds: orders, queues, ladders, quotes and timers."""
