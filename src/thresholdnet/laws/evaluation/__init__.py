"""The values and ranges of one formula: exactly, and in floats, mpmath, balls and intervals."""
