"""Step 3 of reading a table: the ways to give its columns their roles, and the order that each way gives."""
