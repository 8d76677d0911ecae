"""The pieces of text that several readers share: lines, names, numbers, separators, headings and colours."""
