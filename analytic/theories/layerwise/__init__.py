"""Displacements that are polynomials through each layer, solved exactly along the joint."""
