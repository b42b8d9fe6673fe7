"""Make a `fem` mesh from geometry, or read one from a file."""
