"""What the page shows of the bench. Templates escape all text, so a user's stays text."""
