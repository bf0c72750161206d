"""Does an error estimate ever understate the true error? Seeded joints, against much finer solves."""

RATIO = "true error over estimate"
