"""Readers of relations: pairs, lists, sets and graphs."""
