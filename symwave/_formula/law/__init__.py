"""Any law of crests, as a maker of quantities. docs/topics/any-law.md describes it."""
