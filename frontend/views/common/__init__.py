"""Parts of pages that several areas use."""
