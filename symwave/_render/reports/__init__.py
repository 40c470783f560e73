"""The content of each kind of result, once: every module has a function `document`.

Where a result has no `as_dict`, its module has `as_json` too.
"""
