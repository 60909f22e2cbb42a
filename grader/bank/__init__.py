"""Problem files, and the variants and keys that are derived from them.

The stages are `files`, `draws`, `derived` and `options`; `composer` and `practice` build on them.
Start at `derived/variants.py`.
"""
