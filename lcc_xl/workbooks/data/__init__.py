"""A user's table, from a .csv or .xlsx file as people really save them."""
