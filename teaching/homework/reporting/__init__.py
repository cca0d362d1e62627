"""Marks, the gradebook and the feedback pages."""
