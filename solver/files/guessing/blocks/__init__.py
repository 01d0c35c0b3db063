"""The separate tables on a sheet: cutting them apart, and choosing the one to read."""
