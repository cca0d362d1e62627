"""What a model will do: its equilibria, portraits, matrices and luck."""
