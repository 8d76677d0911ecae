"""Files: one reader for each format, detection by content, writers of covers, and saved results."""
