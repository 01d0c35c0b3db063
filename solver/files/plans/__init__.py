"""The reading plan: what each table, row, column and word of a file is taken for."""
