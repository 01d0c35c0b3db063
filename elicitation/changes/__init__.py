"""Changes to a project that has answers: what each would do, and doing it."""
