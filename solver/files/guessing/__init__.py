"""What the layouts share while they guess, and the choice among their guesses."""
