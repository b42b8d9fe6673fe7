"""What is measured on a solved field: the tensions, probes, cuts and reactions."""
