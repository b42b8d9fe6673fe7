"""Abaqus .inp decks, flat or with parts and instances. Only the mesh and its sets are read.

meshio refuses quadratic plane elements, and silently misreads parts and instances.
"""
