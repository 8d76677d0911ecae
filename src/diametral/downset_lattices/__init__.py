"""The results of Felsner and Massow on lattices of downsets. `diametral.downsets` has their public names."""
