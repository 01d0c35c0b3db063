"""What a result looks like: sentences, tables, charts and the management workbook."""
