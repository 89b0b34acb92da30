"""Reading and writing files: one layer for decoding, numbers, tables and JSON."""
