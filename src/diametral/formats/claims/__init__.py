"""How a reader says what it found: as an order, as one claim among several, or as a question to the user."""
