"""The files that users bring and take away: a reader for each format, detection by content, and writers of covers."""
