"""Model spectra, and their spreading over directions."""
