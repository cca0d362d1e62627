"""The checks behind the lessons' exercises: a module for each lesson."""
