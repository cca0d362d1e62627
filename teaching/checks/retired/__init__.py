"""Checks that no current lesson calls, kept for students who have an old copy of one.

An old copy looks for its check in the lesson's own module, so that module imports it from
here. A file here must therefore not import its lesson's module: what both need is in shared/.
"""
