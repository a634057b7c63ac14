"""The template generators, and the layout kit that they share."""
