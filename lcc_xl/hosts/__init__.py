"""Adapters between each spreadsheet program and the function catalogue."""
