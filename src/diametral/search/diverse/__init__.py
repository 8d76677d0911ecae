"""More than two extensions: realizers, and the extensions that leave the fewest pairs unreversed."""
