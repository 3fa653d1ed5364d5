"""Maximum multiflows, each with a certificate and checked before it is returned."""

from karzanov.solver._scheme import Scheme, UnsupportedSchemeError, analyse_scheme
from karzanov.solver._solve import solve

__all__ = ["Scheme", "UnsupportedSchemeError", "analyse_scheme", "solve"]
