"""The register of buildings: its readers, imports and exports."""
