"""What every page shares: layout, sliders, forms, the scenario of the tab, and panels."""
