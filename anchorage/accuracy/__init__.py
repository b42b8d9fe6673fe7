"""Error estimates, the accuracy that is asked for, and refinement toward it."""
