"""Ground motions as the networks publish them, and as people save them."""
