"""Values as correctly rounded text."""
