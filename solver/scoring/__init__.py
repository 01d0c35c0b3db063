"""The parts of `solve`: who counts, the pooled scores, the result, and what must be said about it."""
