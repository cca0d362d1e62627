"""From a master to a notebook for each student."""
