"""Published figures beside ours: the rule, its tables and the valuation's own comparison."""
