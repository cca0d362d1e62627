"""The `coursework` command, and a student's folder."""

from .command import build_parser, main
