"""Geometry, forces and motions on arrays. Nothing here knows a field, a file or a verdict."""
