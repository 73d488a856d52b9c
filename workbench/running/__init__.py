"""Solves and reports, in processes apart from the server's."""
