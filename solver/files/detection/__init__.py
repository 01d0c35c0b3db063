"""What layouts share to recognise a table: its headings, its words, and the kinds of row and column that it has."""
