"""The page of the community study."""
