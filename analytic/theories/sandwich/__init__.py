"""Two laminated plates that shear, on springs or on a cohesive layer."""
