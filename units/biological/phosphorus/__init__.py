"""Biological phosphorus removal."""
