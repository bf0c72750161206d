"""What the theories share: plates, the beam-column, edge loads and beam elements."""
