"""Readers of what comes in rows and columns, from delimited text or a workbook."""
