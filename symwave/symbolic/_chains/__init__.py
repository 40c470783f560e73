"""The steps that `symwave derive` shows. Each module here lists its topic's chains in `CHAINS`."""
