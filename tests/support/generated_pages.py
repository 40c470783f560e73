"""The check that the generated pages of docs/ are those that the code gives today."""

from docs._tools._markdown import DOCS


def assert_fresh(pages):
    for name, text in pages.items():
        stored = (DOCS / name).read_text(encoding="utf-8") if (DOCS / name).exists() else ""
        pairs = zip([*stored.splitlines(), None], [*text.splitlines(), None], strict=False)
        difference = next((pair for pair in pairs if pair[0] != pair[1]), None)
        assert difference is None, (
            f"docs/{name} is stale: run python -m docs._tools. Stored and new: {difference}"
        )
