"""Sections from terrain: cuts across the walls, their strips of points, and the faces in them."""
