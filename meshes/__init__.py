"""Joint to labelled blocks to mesh. Nothing here is public yet: use ``bondline.comparisons.export``."""
