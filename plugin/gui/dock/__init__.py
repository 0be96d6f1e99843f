"""The dock: one panel to a file, put together in `dock.py`."""
