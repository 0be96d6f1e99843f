"""Results as they are stored: cells and rows, their history, and whether they are current."""
