"""One thin module per command, each with a `COMMAND`."""
