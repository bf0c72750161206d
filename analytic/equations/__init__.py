"""Exact solutions with no joint in them."""
