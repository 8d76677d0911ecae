"""The one pipeline for rows of cells, whether they come from a table, from lines or from records."""
