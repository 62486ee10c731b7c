"""All that `prove` needs only for a construction that is a plain function. Rules need none of it."""
