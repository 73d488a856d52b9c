"""The open case: its text and its file, and the changes that the page makes to it."""
