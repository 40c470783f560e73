"""Claims as data: the papers' files and users' files, and the runs that judge them."""
