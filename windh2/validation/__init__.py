"""Each study's published figures beside the ones that the product computes.

A module for each study holds `ABOUT`, what is said of it, and `run`, which computes its tables.
"""
