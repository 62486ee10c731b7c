"""A `piece` of an instance of a local problem, the `states` of its terminals, and their `labels`."""
