"""Every crack that the coupled criterion tries, from one factorisation of the uncracked joint."""
