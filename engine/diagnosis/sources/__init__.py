"""One module per child table that feeds a section, each with a `SOURCE`."""
