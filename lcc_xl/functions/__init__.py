"""The spreadsheet functions, over cell values in a form that belongs to no host."""
