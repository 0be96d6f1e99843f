"""Borings: their exchange files, and the ground that they suggest for the walls near them."""
