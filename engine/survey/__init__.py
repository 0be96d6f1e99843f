"""Survey data as it arrives: registers, terrain, borings and ground motions."""
