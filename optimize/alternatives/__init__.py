"""Choosing among the plants that a case allows."""
