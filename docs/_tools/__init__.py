"""Writes the generated pages of docs/, and adapts all pages to the site. It is no part of the wheel."""
