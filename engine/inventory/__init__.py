"""The fields and tables of an inventory, values as people type them, and the file."""
