"""The register as files and as map tiles."""
