"""The page of the market value study."""
