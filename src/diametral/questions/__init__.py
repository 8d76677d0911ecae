"""What else is asked of an order: its facts, its dimension, and all its diametral pairs."""
