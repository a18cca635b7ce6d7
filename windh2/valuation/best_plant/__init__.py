"""The search for the best mix of electrolyser, battery, solar plant and hydrogen store."""
