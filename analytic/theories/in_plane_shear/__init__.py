"""A lap under in-plane shear: El-Nady, and Kim and Lee."""
