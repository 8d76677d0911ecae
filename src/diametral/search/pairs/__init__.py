"""Good pairs: starts, and annealing. Nothing here proves anything."""
