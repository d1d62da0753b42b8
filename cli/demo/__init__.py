"""What the demo venue prints and shows."""
