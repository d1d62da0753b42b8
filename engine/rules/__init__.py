"""The rules of continuous trading, in the order of an order's life. CMO is in `cmo`."""
