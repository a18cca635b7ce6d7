"""The page of the equilibrium study."""
