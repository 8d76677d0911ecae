"""Order diagrams: layout as plain data, label placement, and one writer for each format."""
