"""Ponds, lagoons and wetlands."""
