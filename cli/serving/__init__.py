"""What `contramid serve` adds to a venue that has a process to itself."""
