"""What the rest of the package leans on. No lesson teaches it."""

from .guards import Array
