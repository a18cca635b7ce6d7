"""The page of the battery study."""
