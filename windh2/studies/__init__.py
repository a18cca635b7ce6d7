"""Further published studies, a folder each. `commands.py` and `validations.py` list them."""
