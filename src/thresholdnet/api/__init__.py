"""The function behind each command: read the arguments, call the mathematics, return a result."""
