"""What goes back to the learning platform, and the totals for a term."""
