"""One cohesive crack on a straight line, after Hillerborg: when it opens, and how wide."""
