"""The layout kit: a template declares its sheets here, and `writing` turns them into a file."""
