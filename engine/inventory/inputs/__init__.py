"""The inputs of a section: one module per topic, each with its `GROUPS`."""
