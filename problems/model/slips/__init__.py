"""How an unknown refuses what would need its value, as `if x:` does, and the advice that goes with it."""
