"""The empirical constants of spectra, as decimal text. Battjes 1977, eqs 3.75, 3.80, 3.82 and 3.87."""

PM_ALPHA, PM_BETA = "0.0081", "0.74"
SIGMA_BELOW, SIGMA_ABOVE = "0.07", "0.09"
# Each is the factor and the exponent of a power law.
ALPHA_BY_FETCH, PEAK_BY_FETCH = ("0.076", "-0.22"), ("3.5", "-0.33")
SPREADING_ABOVE_PEAK = ("11.5", "-2.5")
SPREADING_RISE = "5"
