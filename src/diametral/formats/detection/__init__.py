"""Which reader gets a file."""
