"""The search for a diametral pair: starts, annealing, bounds and proofs; and what builds on it."""
