"""What more than one file of checks needs."""
