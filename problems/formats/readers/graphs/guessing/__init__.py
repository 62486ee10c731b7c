"""What is inferred about a table that declares nothing, and which doubts make a reader ask instead."""
