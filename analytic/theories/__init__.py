"""A module or a folder for each published theory."""
