"""A private venue for members' own tests. Importing this package loads nothing."""
