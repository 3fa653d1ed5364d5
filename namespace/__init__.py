"""Maximum multicommodity flow in undirected networks, with a proof for every answer.

Start at `karzanov.solver.solve` and `karzanov.verifier.check`. This module imports nothing, so
that the checker can be loaded without the solver.
"""

__version__ = "0.1.0"
