"""The checks behind the lessons' exercises: a module for each lesson.

retired/    the checks that only students' old copies of the lessons call
shared/     what more than one file of checks needs
"""
