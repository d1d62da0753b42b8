"""What stops a symbol's trading and starts it again: halts, LULD and circuit breakers."""
