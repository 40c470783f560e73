"""The waves of one sea state: crests, the highest crest, crossings, periods and steepness."""
