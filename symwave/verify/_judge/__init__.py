"""The core of the judge: a statement tried at points, by two numerical routes."""
