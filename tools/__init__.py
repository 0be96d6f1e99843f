"""What `dev.py` runs. None of it is shipped."""
