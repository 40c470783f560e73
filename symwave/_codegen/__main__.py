from . import sums, write

write()
sums.write()
