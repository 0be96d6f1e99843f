"""Walls in time under a ground motion: rocking, sliding and the spring model."""
