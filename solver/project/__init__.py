"""The project value, its names, limits and validation, and what is still to ask."""
