"""Reads a screening survey: experts by candidates, with an answer from 1 to 5 in each cell."""
