"""Readers for users' own mesh files. A file is only ever parsed as data, never run."""
