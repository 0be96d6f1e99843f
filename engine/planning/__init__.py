"""Exposure, priority, repair zones, uncertainty and countermeasures."""
