"""The workbench: a page that edits a case file and calls the same API as the command line."""
