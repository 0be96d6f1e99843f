"""The fictional example castle."""
