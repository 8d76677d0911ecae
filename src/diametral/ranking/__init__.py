"""Where each element stands in the linear extensions: its possible places, its average place, and its pairs."""
