def pytest_collection_modifyitems(items):
    """Dask goes last: it leaves threads, beside which each check starts a new interpreter."""
    items.sort(key=lambda item: "dask" in item.nodeid)
