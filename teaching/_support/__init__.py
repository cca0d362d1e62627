"""What the checks, homework and the command have in common."""
