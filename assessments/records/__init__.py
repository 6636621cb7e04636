"""The stored assessment as a typed, versioned document. See docs/records.md.

`screening` and `judgement` hold the types of its two parts, and `assessment` the whole. `versions` reads a
row of any version as those types. The package imports neither Django nor the rest of `assessments`.
"""
