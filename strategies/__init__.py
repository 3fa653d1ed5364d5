"""Instances to test a solver on: from a seed, or from Hypothesis."""

from karzanov.strategies._scope import Scope
from karzanov.strategies._seeded import random_instance

__all__ = ["Scope", "random_instance"]
