"""What the labels say, how large they are, and where they may stand."""
