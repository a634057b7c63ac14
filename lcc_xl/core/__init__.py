"""The methods: numbers in, numbers out. Python and NumPy only."""
