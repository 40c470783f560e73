import sys

from .._errors import DomainError
from . import write

if __name__ == "__main__":
    try:
        write()
    except (DomainError, NotImplementedError) as error:
        sys.exit(str(error))
