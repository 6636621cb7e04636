"""The register with its results, as files for people. Nothing here imports Django."""
