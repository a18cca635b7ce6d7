"""The page of the support study."""
