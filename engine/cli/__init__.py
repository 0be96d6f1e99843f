"""The `ishigaki` command."""
