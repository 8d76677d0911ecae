"""Readers of the formats that are made for formal contexts."""
