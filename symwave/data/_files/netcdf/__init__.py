"""netCDF files that follow the CF conventions, as tables."""
