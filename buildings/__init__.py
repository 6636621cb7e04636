"""The register of buildings: its vocabulary, readers, imports and outlines."""
