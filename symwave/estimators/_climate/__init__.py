"""Individual waves, responses, storms and spells over a climate of sea states."""
