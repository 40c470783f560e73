"""Laws fitted to maxima and to tails, with their return values and limits."""
