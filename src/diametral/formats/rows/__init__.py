"""From text and workbooks to rows of cells. The reader of tables sees nothing but these."""
