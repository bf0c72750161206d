"""The stresses by which plies are judged: where they are read, what a model gives, and their greatest values."""
