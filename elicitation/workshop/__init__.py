"""A room of phones: its code, its stages and its screen."""
