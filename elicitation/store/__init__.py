"""Between database rows and the solver's project value."""
