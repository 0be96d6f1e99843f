"""The entries of the menu and the toolbar, found by each module's `ACTIONS`."""
