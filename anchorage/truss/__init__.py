"""Strut-and-tie models: found from the field or given by the user, and set beside the field."""
