"""Instances and solutions from other people's files, and from networkx graphs."""

from karzanov.formats._read import read_instance, read_solution

__all__ = ["read_instance", "read_solution"]
