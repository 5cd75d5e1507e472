"""What is computed of lambda_2 in floating point. It is the candidate for a proved bound."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Mixing:
    closed: np.ndarray  # whether each node is in the closed class
    own: float  # lambda_2 of that class; -inf if it has one node, or is not the only one
    roots: np.ndarray  # the square roots of its stationary law
    reversible: bool  # whether it is undirected, to within rounding, once its rows are rescaled
    rest: float  # the spectral radius on the other nodes; -inf if there are none
    perron: np.ndarray  # on each class of those that matters, its Perron vector

    several: bool = False  # whether there is a second closed class

    @property
    def lambda_2(self) -> float:
        return max(self.own, self.rest)

    @property
    def sharp(self) -> bool:
        """Whether unequal equilibria exist, for some stimulus, once beta L_f lambda_2 > 1."""
        return self.reversible or self.rest >= self.own
