"""Project files, tables and workbooks, read and written."""
