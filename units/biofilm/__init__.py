"""Reactors whose bacteria grow on a surface."""
