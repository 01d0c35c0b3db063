"""The pictures of a report, drawn with matplotlib. It is slow to import, so a section only names its chart."""
