"""Delale, Erdogan and Aydinoglu's two plates on a layer."""
