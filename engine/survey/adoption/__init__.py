"""Any layer of lines as a new inventory: its fields matched to ours, its lines cut into faces."""
