"""A design run through time: its influent, its permit, and the margins that make it pass."""
