"""Hart-Smith's laps, straps and tee."""
