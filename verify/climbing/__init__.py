"""After the small instances: ever larger sizes and numbers, other names, and code that has not run yet."""
