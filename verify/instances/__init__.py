"""Where source instances come from: which are allowed, all of a size, and random ones near the boundary."""
