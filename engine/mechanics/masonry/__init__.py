"""A dry stone wall, course by course: the thrust line and the root (chapters 2 and 3)."""
