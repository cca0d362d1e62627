"""Running a student's cells against the master's tests."""
