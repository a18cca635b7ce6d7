"""Results in words and rows, the same on the screen and in the reports."""
