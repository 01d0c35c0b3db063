"""Puts what tables hold into a project."""
