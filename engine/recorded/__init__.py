"""Another market's recorded orders, kept in the book beside members' own."""
