"""Results as text, Markdown, HTML and figures."""
