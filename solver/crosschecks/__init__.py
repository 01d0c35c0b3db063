"""Other methods that rank the same data with the same weights. Each is one file, and none replaces the ranking."""
