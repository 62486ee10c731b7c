"""What the interpreter's tracing tells about a user's code: which parts ran, and how its work grows."""
