"""From a path to rows of cells: archives, tables, and how numbers, times and symbols are spelt."""
