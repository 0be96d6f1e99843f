"""The guideline's load cases, checks and verdict."""
