"""netCDF files that follow the CF conventions, as tables."""

from .table import netcdf_table

__all__ = ["netcdf_table"]
