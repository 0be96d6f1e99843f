"""A block or concrete wall as one body."""
