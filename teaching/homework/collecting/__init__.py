"""The class list, and whose each submitted file is."""
