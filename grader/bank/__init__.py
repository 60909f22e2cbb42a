"""Problem files, and the variants and keys that are derived from them."""
