"""A solved design, with its sizes fixed, run through time as one system."""
