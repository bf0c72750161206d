"""How each model's peaks, or its failure load, change with each dimension and modulus."""

# Importing it registers the report of this folder's result.
from . import sensitivities_report as sensitivities_report
