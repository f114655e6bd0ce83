"""Curves and fields as plain data, and how matplotlib draws them. Nothing here knows of a run."""
