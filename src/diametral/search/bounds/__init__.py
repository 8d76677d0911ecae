"""Bounds on every pair: packed obstructions, and SAT cores. Nothing here depends on a good pair for its truth."""
