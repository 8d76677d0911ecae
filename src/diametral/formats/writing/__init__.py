"""Writing the covers of an order, in the formats that `read` gives back."""
