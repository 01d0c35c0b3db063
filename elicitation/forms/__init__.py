"""The analyst's forms."""
