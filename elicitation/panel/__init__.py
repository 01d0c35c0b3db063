"""Who takes part: their links, mail, parts, rounds and erasure."""
