def pytest_collection_modifyitems(items):
    """Dask leaves threads behind, and beside a thread each check starts a new interpreter. So it goes last."""
    items.sort(key=lambda item: "dask" in item.nodeid)
