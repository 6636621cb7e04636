"""The stored assessment as a typed, versioned document. See docs/records.md.

`assessment.Record` is the whole, made of `screening` and `judgement`. `versions` reads a row of any version
as those types. The package imports neither Django nor the rest of `assessments`.
"""
