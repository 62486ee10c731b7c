"""What a person touches: the command line, the drawings and the lessons."""
