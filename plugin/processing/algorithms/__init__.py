"""One algorithm per module, found by its `ALGORITHM`: a subclass of `Algorithm`."""
