"""Bytes to sheets of cells and back: encodings, CSV, workbooks, and numbers as people type them."""
